package sweep_test

import (
	"context"
	"log"

	"github.com/alfven-go/alfven/cmd/alfven/internal/sweep"
)

// A dry run prints the folder and the command of each case.
func ExampleSweep() {
	s := sweep.Sweep{File: "testdata/hump.go", Parameters: []string{"n=20,40", "until=1"}, DryRun: true}
	if err := s.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// n=20,until=1: alfven run hump.go -n=20 -until=1
	// n=40,until=1: alfven run hump.go -n=40 -until=1
}
