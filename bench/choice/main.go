// Choice fits the model by which the library chooses a linear solver, and judges that choice. Run it from the
// root of the repository, on a quiet machine:
//
//	go run ./bench/choice fit      rewrites internal/cost/fitted.go
//	go run ./bench/choice judge    times the default beside every solver, on other problems
package main

import (
	"flag"
	"log"
	"runtime"
)

var (
	count  = flag.Int("cases", 100, "how many problems to generate")
	rounds = flag.Int("rounds", 3, "runs of each solver, to judge")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	runtime.GOMAXPROCS(1)
	command, ok := map[string]func() error{"fit": fit, "judge": judge}[flag.Arg(0)]
	if !ok || flag.NArg() > 1 || *count < 1 || *rounds < 1 {
		log.Fatal("usage: choice [-cases N] [-rounds N] fit | judge")
	}
	if err := command(); err != nil {
		log.Fatal(err)
	}
}
