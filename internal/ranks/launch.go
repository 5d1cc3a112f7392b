package ranks

import (
	"os"
	"strconv"
)

// launchers lists the variables in which Open MPI, MPICH's Hydra and srun give
// a process its rank and the number of ranks. Slurm's are those of a job step,
// which the lone process of a batch script does not have.
var launchers = [][2]string{
	{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
	{"PMI_RANK", "PMI_SIZE"},
	{"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
}

// Launched returns the rank and the number of ranks that a launcher gave this
// process: 0 and 1 if there is none. It does not start MPI.
func Launched() (rank, size int) {
	for _, names := range launchers {
		rank, noRank := strconv.Atoi(os.Getenv(names[0]))
		size, noSize := strconv.Atoi(os.Getenv(names[1]))
		if noRank == nil && noSize == nil && 0 <= rank && rank < size {
			return rank, size
		}
	}
	return 0, 1
}

// Disown keeps the programs that this one starts from taking themselves for ranks.
func Disown() {
	for _, names := range launchers {
		_ = os.Unsetenv(names[1]) // It fails only for a name that is not valid.
	}
}

// A Job is a running set of ranks.
type Job struct {
	// Report tells the user why the job fails. It is called once, on one rank,
	// from any goroutine. The cause is nil if it is this rank's own failure;
	// then everywhere tells whether all ranks ended with the same status.
	Report func(cause error, everywhere bool)
}

// Traffic is what one rank has sent.
type Traffic struct{ Bytes, Messages, Reductions int64 }
