package reflecting

import (
	htmltemplate "html/template"
	"io"
	"reflect"
	"slices"
	"text/template"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

func templateTable() table {
	all := table{
		"text/template.IsTrue": template.IsTrue,
		"html/template.IsTrue": htmltemplate.IsTrue,
	}.adapted(twin.Of)
	all["text/template.Template.Execute"] = func(t *template.Template, w io.Writer, data any) error {
		return executeText(t, func(copied *template.Template) error { return copied.Execute(w, twin.Of(data)) })
	}
	all["html/template.Template.Execute"] = func(t *htmltemplate.Template, w io.Writer, data any) error {
		return executeHTML(t, func(copied *htmltemplate.Template) error { return copied.Execute(w, twin.Of(data)) })
	}
	all["text/template.Template.ExecuteTemplate"] = func(t *template.Template, w io.Writer, name string, data any) error {
		return executeText(t, func(copied *template.Template) error {
			return copied.ExecuteTemplate(w, name, twin.Of(data))
		})
	}
	all["html/template.Template.ExecuteTemplate"] = func(t *htmltemplate.Template, w io.Writer, name string, data any) error {
		return executeHTML(t, func(copied *htmltemplate.Template) error {
			return copied.ExecuteTemplate(w, name, twin.Of(data))
		})
	}
	all["text/template.Template.Funcs"] = func(t *template.Template, funcs template.FuncMap) *template.Template {
		return t.Funcs(templateFuncs(funcs))
	}
	all["html/template.Template.Funcs"] = func(t *htmltemplate.Template, funcs template.FuncMap) *htmltemplate.Template {
		return t.Funcs(templateFuncs(funcs))
	}
	return all
}

// executeText calls execute with a rewritten copy of t.
func executeText(t *template.Template, execute func(*template.Template) error) error {
	copied, err := t.Clone()
	if err != nil {
		return err
	}
	var r rewriter
	for _, part := range copied.Templates() {
		part.Tree = part.Copy()
		r.rewrite(part.Tree)
	}
	return r.restate(execute(copied.Funcs(templateHelpers)))
}

// executeHTML calls execute with a rewritten copy of t.
func executeHTML(t *htmltemplate.Template, execute func(*htmltemplate.Template) error) error {
	copied, err := t.Clone()
	if err != nil { // Compiled code has executed it, which forbids copying.
		return execute(t)
	}
	var r rewriter
	for _, part := range copied.Templates() {
		r.rewrite(part.Tree)
	}
	return r.restate(execute(copied.Funcs(templateHelpers)))
}

func templateFuncs(funcs template.FuncMap) template.FuncMap {
	adapted := template.FuncMap{}
	for name, fn := range funcs {
		adapted[name] = takingTwins(twin.Of(fn))
	}
	return adapted
}

// takingTwins returns a function like x whose parameters of interface types take twins, and box them.
func takingTwins(x any) any {
	fn := reflect.ValueOf(x)
	if fn.Kind() != reflect.Func || fn.IsNil() { // The template reports it.
		return x
	}
	t := fn.Type()
	parameters := slices.Collect(t.Ins())
	for i := range parameters {
		switch {
		case parameter(t, i).Kind() != reflect.Interface:
		case t.IsVariadic() && i == t.NumIn()-1:
			parameters[i] = reflect.TypeFor[[]any]()
		default:
			parameters[i] = reflect.TypeFor[any]()
		}
	}
	relaxed := reflect.FuncOf(parameters, slices.Collect(t.Outs()), t.IsVariadic())
	return reflect.MakeFunc(relaxed, func(in []reflect.Value) []reflect.Value {
		if t.IsVariadic() {
			rest := in[len(in)-1]
			in = in[:len(in)-1]
			for i := range rest.Len() {
				in = append(in, rest.Index(i))
			}
		}
		for i, arg := range in {
			if arg.Kind() == reflect.Interface && arg.IsNil() {
				in[i] = reflect.Zero(parameter(t, i))
			}
		}
		return valueCall(fn, in)
	}).Interface()
}
