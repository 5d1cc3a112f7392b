package notebook_test

import (
	"context"
	"log"
	"os"

	"github.com/alfven-go/alfven/kernels/notebook"
)

func Example() {
	n, err := notebook.Read("testdata/format4.5.ipynb")
	if err != nil {
		log.Fatal(err)
	}
	options := notebook.Options{Parameters: []notebook.Parameter{{Name: "n", Value: "3"}}, Stdout: os.Stdout}
	if err := n.Run(context.Background(), options); err != nil {
		log.Fatal(err)
	}
	// n.Write("report.html") would save it.

	// Output:
	// <b> 3
	// 63
}
