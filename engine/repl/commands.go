package repl

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"
)

type command struct {
	name     string
	argument string // in brackets if it is optional
	help     string
	run      func(p *prompt, ctx context.Context, argument string) error
}

func commands() []command {
	return []command{
		{":doc", "[NAME]", "show documentation, as in :doc field.XY", (*prompt).doc},
		{":type", "EXPRESSION", "show a type, evaluating nothing", (*prompt).typeOf},
		{":vars", "", "list what has been defined", (*prompt).vars},
		{":load", "FILE", "run a script and keep its definitions", (*prompt).load},
		{":save", "FILE", "write the inputs that succeeded as a script", (*prompt).save},
		{":save!", "FILE", "the same, over a file that exists", (*prompt).overwrite},
		{":reset", "", "forget every definition", (*prompt).reset},
		{":help", "", "show this list", (*prompt).help},
		{":quit", "", "leave, as Ctrl-D does", func(*prompt, context.Context, string) error { return errQuit }},
	}
}

func isCommand(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), ":") }

func (c command) usage() string { return strings.TrimSpace(c.name + " " + c.argument) }

// command runs the first command whose name begins with the line's first word.
func (p *prompt) command(ctx context.Context, line string) error {
	name := strings.Fields(line)[0]
	argument := strings.TrimSpace(line[len(name):])
	for _, c := range commands() {
		if name == ":" || !strings.HasPrefix(c.name, name) {
			continue
		}
		if (argument == "") != (c.argument == "") && !strings.HasPrefix(c.argument, "[") {
			return fmt.Errorf("usage: %s", c.usage())
		}
		return c.run(p, ctx, argument)
	}
	return fmt.Errorf("there is no command %s; :help lists them", name)
}

func (p *prompt) help(context.Context, string) error {
	w := tabwriter.NewWriter(p.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "Type Go statements, declarations or expressions. Packages need no import.\n\n")
	for _, c := range commands() {
		fmt.Fprintf(w, "  %s\t%s\n", c.usage(), c.help)
	}
	fmt.Fprint(w, "\nTab completes a name, and name? explains it. Ctrl-C stops a run, or drops what is being typed.\n")
	return w.Flush()
}

func (p *prompt) doc(_ context.Context, name string) error {
	page, err := Doc(p.session, name)
	fmt.Fprint(p.Stdout, page)
	return err
}

func (p *prompt) typeOf(_ context.Context, expression string) error {
	t, err := p.session.TypeOf(expression)
	if err == nil {
		fmt.Fprintln(p.Stdout, t)
	}
	return err
}

func (p *prompt) vars(context.Context, string) error {
	variables := p.session.Variables()
	if len(variables) == 0 {
		fmt.Fprintln(p.Stdout, "nothing is defined")
	}
	w := tabwriter.NewWriter(p.Stdout, 0, 0, 2, ' ', 0)
	for _, v := range variables {
		description := v.Type
		if v.Kind == "type" {
			description = v.Underlying
		} else if v.Summary != "" {
			description += " = " + v.Summary
		}
		fmt.Fprintf(w, "%s\t%s\t%s\n", v.Kind, v.Name, description)
	}
	return w.Flush()
}

func (p *prompt) reset(context.Context, string) error {
	p.session.Reset()
	p.transcript, p.saved = transcript{}, nil
	return nil
}
