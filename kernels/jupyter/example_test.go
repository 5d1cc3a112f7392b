package jupyter_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/kernels/jupyter"
)

func ExampleInstall() {
	prefix, err := os.MkdirTemp("", "environment")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(prefix)

	folder, err := jupyter.Install(jupyter.Location{Prefix: prefix}, "/usr/local/bin/alfven")
	fmt.Println(filepath.ToSlash(strings.TrimPrefix(folder, prefix)), err)
	// Output: /share/jupyter/kernels/alfven <nil>
}
