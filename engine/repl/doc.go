package repl

import (
	"fmt"
	"strings"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/engine/internal/docs"
	"github.com/alfven-go/alfven/engine/internal/nearest"
)

// Doc returns the documentation of a package or a name of Alfven's library, such
// as "field" or "step.Options.Dt", or a list of the packages if name is "".
// Of any other name that the session knows, it gives the declaration.
func Doc(session *engine.Session, name string) (string, error) {
	root, _, _ := strings.Cut(name, ".")
	defined := false
	for _, v := range session.Variables() {
		defined = defined || v.Name == root
	}
	if page, found := docs.Page(name); found && !defined {
		return page, nil
	}
	if inspection, found := session.Inspect(name, len(name)); found {
		return strings.TrimSpace(inspection.Signature+"\n\n"+inspection.Doc) + "\n", nil
	}
	candidates := docs.Names()
	for _, full := range candidates {
		candidates = append(candidates, full[strings.Index(full, ".")+1:])
	}
	if near := nearest.Name(name, candidates); near != "" {
		return "", fmt.Errorf("there is no documentation for %s; did you mean %s?", name, near)
	}
	return "", fmt.Errorf("there is no documentation for %s; with no name, doc lists the packages", name)
}
