package reflecting

import (
	"errors"
	"fmt"
	"strings"
	"text/template"
	"text/template/parse"
)

// An origin is what the script wrote where a rewritten tree has node.
type origin struct {
	tree   *parse.Tree
	node   parse.Node
	text   string
	method string // the one that node calls, if any
}

// restate makes an error quote the template as the script wrote it.
func (r *rewriter) restate(err error) error {
	failed, ok := err.(template.ExecError)
	if !ok {
		return err
	}
	cause := errors.Unwrap(failed.Err)
	for _, o := range r.origins {
		location, quote := o.tree.ErrorContext(o.node)
		place, reason, found := strings.Cut(failed.Error(), "<"+quote+">: ")
		if !found || !strings.Contains(place, location+":") {
			continue
		}
		fault, misused := cause.(misuse)
		switch {
		case misused:
			reason, cause = string(fault), nil
		case o.method != "" && cause != nil:
			reason = fmt.Sprintf("error calling %s: %v", o.method, cause)
		}
		failed.Err = restated{place + "<" + o.text + ">: " + reason, cause}
		break
	}
	return failed
}

type restated struct {
	message string
	cause   error
}

func (e restated) Error() string { return e.message }

func (e restated) Unwrap() error { return e.cause }
