// Asmgen writes the project's assembly. It is a module of its own, so that avo
// is no dependency of the library.
//
// Each family of kernels is a file here and a row of the table below. The
// package that holds the output has the line
//
//	//go:generate go run -C ../asmgen . FAMILY
//
// which writes FAMILY_amd64.s and its declarations, FAMILY_amd64.go.
package main

import (
	"flag"
	"log"
	"os"
	"path"

	"github.com/mmcloughlin/avo/build"
)

// root is the repository, seen from this folder.
const root = "../../../.."

var families = map[string]struct {
	folder   string // of the package, from the root
	generate func()
}{
	"dense":  {"stdlib/internal/machine/dense", dense},
	"rows":   {"engine/internal/vectorize/internal/rows", fieldRows},
	"kernel": {"stdlib/internal/machine/kernel", kernels},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: asmgen FAMILY")
	}
	name := os.Args[1]
	family, ok := families[name]
	if !ok {
		log.Fatalf("asmgen: no family is called %q", name)
	}
	stem := path.Join(root, family.folder, name+"_amd64")
	err := flag.CommandLine.Parse([]string{"-out", stem + ".s", "-stubs", stem + ".go", "-pkg", path.Base(family.folder)})
	if err != nil {
		log.Fatal(err)
	}
	build.ConstraintExpr("!noasm")
	family.generate()
	build.Generate()
}
