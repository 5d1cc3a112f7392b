package reflecting

import (
	html "html/template"
	"io"
	"reflect"
	"slices"
	"text/template"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

func templateTable() table {
	return table{
		"text/template.Template.Execute":         executeText,
		"html/template.Template.Execute":         executeHTML,
		"text/template.Template.ExecuteTemplate": executeNamedText,
		"html/template.Template.ExecuteTemplate": executeNamedHTML,
		"text/template.Template.Funcs": func(t *template.Template, funcs template.FuncMap) *template.Template {
			return t.Funcs(templateFuncs(funcs))
		},
		"html/template.Template.Funcs": func(t *html.Template, funcs template.FuncMap) *html.Template {
			return t.Funcs(templateFuncs(funcs))
		},
	}
}

func escaperTable() table {
	return table{
		"text/template.HTMLEscaper":     template.HTMLEscaper,
		"text/template.JSEscaper":       template.JSEscaper,
		"text/template.URLQueryEscaper": template.URLQueryEscaper,
		"html/template.HTMLEscaper":     html.HTMLEscaper,
		"html/template.JSEscaper":       html.JSEscaper,
		"html/template.URLQueryEscaper": html.URLQueryEscaper,
	}.adapted(func(x any) any { return sprintOperand(valueOrNil(printed(reflect.ValueOf(x)))) })
}

func executeText(t *template.Template, w io.Writer, data any) error {
	var r rewriter
	return r.restate(r.text(t).Execute(w, twin.Of(data)))
}

func executeHTML(t *html.Template, w io.Writer, data any) error {
	var r rewriter
	return r.restate(r.html(t).Execute(w, twin.Of(data)))
}

func executeNamedText(t *template.Template, w io.Writer, name string, data any) error {
	var r rewriter
	return r.restate(r.text(t).ExecuteTemplate(w, name, twin.Of(data)))
}

func executeNamedHTML(t *html.Template, w io.Writer, name string, data any) error {
	var r rewriter
	return r.restate(r.html(t).ExecuteTemplate(w, name, twin.Of(data)))
}

// text returns a rewritten copy of t.
func (r *rewriter) text(t *template.Template) *template.Template {
	copied := template.Must(t.Clone()) // It cannot fail.
	for _, part := range copied.Templates() {
		part.Tree = part.Copy()
		r.rewrite(part.Tree)
	}
	return copied.Funcs(templateHelpers)
}

// html returns a rewritten copy of t.
func (r *rewriter) html(t *html.Template) *html.Template {
	copied, err := t.Clone()
	if err != nil { // Compiled code has executed it, which forbids copying.
		return t
	}
	for _, part := range copied.Templates() {
		r.rewrite(part.Tree)
	}
	return copied.Funcs(templateHelpers)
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
