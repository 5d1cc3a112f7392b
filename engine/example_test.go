package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/alfven-go/alfven/engine"
)

// A program can embed a session to let its users write formulas.
func Example() {
	ctx := context.Background()
	session := engine.NewSession(engine.Options{})
	if _, err := session.Eval(ctx, "settings", "omega := 2.0; func speed(r float64) float64 { return omega * r }"); err != nil {
		log.Fatal(err)
	}
	result, err := session.Eval(ctx, "query", "omega := 3.0; speed")
	if err != nil {
		log.Fatal(err)
	}
	speed := result.Go.(func(float64) float64)
	fmt.Println(speed(0.5))

	_, err = session.Eval(ctx, "slip", "sped(1)")
	fmt.Println(err)
	// Output:
	// 1.5
	// slip:1:1: undefined: sped; did you mean speed?
}
