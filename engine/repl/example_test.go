package repl_test

import (
	"context"
	"log"
	"strings"

	"github.com/alfven-go/alfven/engine/repl"
)

func ExampleRun() {
	input := strings.NewReader("x := 3.0\nmath.Hypot(x, 4)\n:type x\n")
	if err := repl.Run(context.Background(), repl.Options{Stdin: input}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 5
	// float64
}
