package main

import (
	"fmt"
	"go/doc"
	"go/parser"
	"go/token"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/alfven-go/alfven/scripts"
	"github.com/spf13/cobra"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "example [NAME]",
		Short:     "List the example scripts, or print one",
		Example:   "  alfven example rotating_hump > hump.go && alfven run hump.go",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: scripts.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples(cmd.OutOrStdout())
			}
			source, ok := scripts.Source(strings.TrimSuffix(args[0], ".go"))
			if !ok {
				return fmt.Errorf("there is no example %q; choose from %s", args[0], strings.Join(scripts.Names(), ", "))
			}
			_, err := io.WriteString(cmd.OutOrStdout(), source)
			return err
		},
	}
}

// listExamples prints each name with the first sentence of its script.
func listExamples(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, name := range scripts.Names() {
		source, _ := scripts.Source(name)
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.PackageClauseOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		var opening string
		for _, comment := range file.Comments {
			opening += comment.Text()
		}
		fmt.Fprintf(table, "%s\t%s\n", name, new(doc.Package).Synopsis(opening))
	}
	return table.Flush()
}
