package ranks

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestLaunchersAreRecognised(t *testing.T) {
	const (
		step  = "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 "
		shell = step + "SLURM_PTY_PORT=40000 "
	)
	alone := Launch{Size: 1}
	ofLauncher := regexp.MustCompile(`^(OMPI|MPI|PMIX?|SLURM|PALS)_`)
	for variables, want := range map[string]Launch{
		"":                              alone,
		"SLURM_PROCID=0 SLURM_NTASKS=4": alone,
		"PMI_ID=3":                      alone,
		step:                            {0, 4, false},
		step + "PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.7.0": {0, 4, false},

		shell:                           alone,
		shell + "PMI_RANK=0 PMI_SIZE=4": alone,
		shell + "PALS_RANKID=0":         alone,
		shell + "PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.7.0":     alone,
		shell + "SLURM_PROCID=2":                                {2, 4, false},
		shell + "OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=2": {0, 2, false},
		shell + "PMI_RANK=0 PMI_SIZE=2 MPI_LOCALNRANKS=2":       {0, 2, false},

		"OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0": alone,
		"PMI_PORT=node:1 PMI_ID=0 MPI_LOCALNRANKS=3":                {0, 3, true},
		"PALS_RANKID=0 PALS_LOCAL_SIZE=4":                           {0, 4, true},
		"PALS_RANKID=5 PALS_LOCAL_SIZE=4":                           {5, 6, true},
		"PMIX_RANK=0":                                               {0, 1, true},
		"PMIX_RANK=2 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1":         {2, 3, true},
	} {
		t.Run(variables, func(t *testing.T) {
			for _, inherited := range os.Environ() {
				name, _, _ := strings.Cut(inherited, "=")
				if ofLauncher.MatchString(name) {
					t.Setenv(name, "")
				}
			}
			for setting := range strings.FieldsSeq(variables) {
				name, value, _ := strings.Cut(setting, "=")
				t.Setenv(name, value)
			}
			if got := Launched(); got != want {
				t.Errorf("got %#v, want %#v", got, want)
			}
			Disown()
			if got := Launched(); got != alone {
				t.Errorf("a child would get %#v", got)
			}
		})
	}
}
