package ranks

import (
	"os"
	"strconv"
	"strings"
)

// A Launch is what a launcher, such as mpirun or srun, has told this process.
type Launch struct {
	Rank, Size int
	// AtLeast tells that the launcher gives no number of ranks, so that there may be more than Size.
	AtLeast bool
}

// A launcher names the variables that hold a process's rank and, if there is one, the number of ranks.
type launcher struct {
	rank, size string
	// ignored tells that the variables, if they are set, do not speak of this process.
	ignored bool
}

// launchers lists first those that may run within another.
func launchers() []launcher {
	shell := inSlurmShell()
	hydra := os.Getenv("MPI_LOCALNRANKS") != ""
	return []launcher{
		{rank: "OMPI_COMM_WORLD_RANK", size: "OMPI_COMM_WORLD_SIZE"},
		// MPICH's Hydra, or srun --mpi=pmi2.
		{rank: "PMI_RANK", size: "PMI_SIZE", ignored: shell && !hydra},
		// Hydra with -pmi-port.
		{rank: "PMI_ID", ignored: os.Getenv("PMI_PORT") == ""},
		// Any server of PMIx. Slurm's says more in the next row.
		{rank: "PMIX_RANK", ignored: strings.HasPrefix(os.Getenv("PMIX_NAMESPACE"), "slurm.")},
		// A job step. The lone process of a batch script has no such size.
		{rank: "SLURM_PROCID", size: "SLURM_STEP_NUM_TASKS", ignored: shell},
		// HPE's PALS, whose variables srun --mpi=cray_shasta sets too.
		{rank: "PALS_RANKID", ignored: shell},
	}
}

// Launched returns what the launcher has told this process: rank 0 of 1 if there is none. It does not start MPI.
func Launched() Launch {
	for _, l := range launchers() {
		rank, size := variable(l.rank), variable(l.size)
		switch {
		case l.ignored || rank < 0:
		case l.size == "":
			onThisNode := max(variable("MPI_LOCALNRANKS"), variable("PALS_LOCAL_SIZE"))
			return Launch{Rank: rank, Size: max(rank+1, onThisNode), AtLeast: true}
		case rank < size:
			return Launch{Rank: rank, Size: size}
		}
	}
	return Launch{Size: 1}
}

// variable returns the number in an environment variable, or -1.
func variable(name string) int {
	n, err := strconv.Atoi(os.Getenv(name))
	if err != nil {
		return -1
	}
	return n
}

// inSlurmShell reports whether this process comes from the shell of srun --pty, which is task 0 of a step and yet runs alone.
func inSlurmShell() bool {
	if os.Getenv("SLURM_PTY_PORT") == "" || variable("SLURM_PROCID") != 0 {
		return false
	}
	// A further srun in that shell passes the port on, but its tasks read from pipes.
	input, _ := os.Readlink("/proc/" + os.Getenv("SLURM_TASK_PID") + "/fd/0") // If it cannot be seen, the port decides.
	if strings.HasPrefix(input, "pipe:") {
		return false
	}
	// With srun --pty alfven there is no shell, and all tasks run this program.
	inPlaceOfShell := variable("SLURM_TASK_PID") == os.Getpid() && strings.HasPrefix(input, "/dev/pts/")
	return !inPlaceOfShell
}

// String gives the number of ranks in words.
func (l Launch) String() string {
	if l.AtLeast {
		return strconv.Itoa(l.Size) + " or more ranks"
	}
	return strconv.Itoa(l.Size) + " ranks"
}

// Speaks reports whether this is the rank to tell the user why the job cannot start.
// Without a number of ranks that is rank 1, since rank 0 may not know of the others.
func (l Launch) Speaks() bool {
	if l.AtLeast {
		return l.Rank == min(1, l.Size-1)
	}
	return l.Rank == 0
}

// Disown keeps the programs that this one starts from taking themselves for ranks.
func Disown() {
	for _, l := range launchers() {
		name := l.size
		if name == "" {
			name = l.rank
		}
		_ = os.Unsetenv(name) // It fails only for a name that is not valid.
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
