package main

import (
	"errors"
	"fmt"
	html "html/template"
	"os"
	"strings"
	"text/template"
	"time"
)

type scheme int

func (s scheme) String() string { return fmt.Sprintf("<scheme %d>", int(s)) }

type counter struct{ n int }

func (c *counter) Next() int      { c.n++; return c.n }
func (c *counter) String() string { return fmt.Sprint("at ", c.n) }

type point struct{ X, y float64 }

func (p point) Scaled(by float64) point { return point{by * p.X, by * p.y} }
func (p point) Check() (bool, error)    { return false, errors.New("outside") }

type job struct {
	point
	time.Duration
	Scheme  scheme
	Counter counter
	Items   []any
	Names   map[string]fmt.Stringer
	Apply   func(any) string
	Nothing *point
	hidden  int
}

func (j job) Label(parts ...any) string { return fmt.Sprintf("%T%v", parts[0], parts) }
func (j job) First() any                { return j.Items[0] }

var funcs = template.FuncMap{
	"next":   func(s scheme) scheme { return s + 1 },
	"kind":   func(x any) string { return fmt.Sprintf("%T", x) },
	"text":   func(s fmt.Stringer, more ...fmt.Stringer) string { return fmt.Sprint(s, more) },
	"origin": func() point { return point{} },
	"upper":  strings.ToUpper,
}

func render(text string, data any) {
	err := template.Must(template.New("t").Funcs(funcs).Parse(text)).Execute(os.Stdout, data)
	fmt.Println(" |", err)
}

func main() {
	j := &job{point: point{1, 2}, Duration: time.Minute, Scheme: 1, Items: []any{point{3, 4}, scheme(2), nil}}
	j.Names = map[string]fmt.Stringer{"a": scheme(3), "b": time.Second}
	j.Apply = func(x any) string { return fmt.Sprint(x.(scheme) + 5) }
	for _, text := range []string{
		`{{.Scheme}} {{.X}} {{.Counter.Next}} {{.Counter.Next}} {{.Counter}} {{.Seconds}} {{.Nothing}}`,
		`{{.Scaled 2}} {{(.Scaled 0.5).X}} {{3.0 | .Scaled}} {{.First.X}} {{.First.Scaled .X}} {{.Label .Scheme 1}}`,
		`{{range $i, $x := .Items}}{{$i}}={{$x}} {{kind .}};{{end}} {{(index .Items 0).X}} {{.Items}}`,
		`{{range .Names}}{{.}} {{.String}} {{end}}{{.Names.a}} {{.Names.none}}`,
		`{{if eq .Scheme 1}}one{{end}} {{eq (index .Items 1) 2}} {{with .Nothing}}{{.X}}{{else}}none{{end}} {{len .Items}}`,
		`{{printf "%v %d %T %5.1f" .Scheme .Scheme .Scheme .X}} {{.Scheme | printf "%s"}} {{print .Items}} {{html .Scheme}}`,
		`{{next .Scheme}} {{next 4 | next}} {{text .Scheme .Duration}} {{origin.X}} {{.Scheme.String | upper}} {{kind nil}}`,
		`{{call .Apply .Scheme}} {{$s := .Scheme}}{{$s.String}} {{$.X}} {{or .Nothing .Scheme}} {{not .Scheme}}`,
		`{{define "p"}}<{{.X}}>{{end}}{{template "p" .First}}`,
		`{{.Missing}}`, `{{.hidden}}`, `{{.Counter.Z}}`, `{{.Check}}`, `{{.Nothing.X}}`, `{{index .Items 7}}`, `{{upper .X}}`,
	} {
		render(text, j)
	}
	render(`{{.Counter}} {{.Counter.Next}}`, *j)
	render(`{{.p.Scaled 2}} {{.s}} {{.none}} {{.none.X}}`, map[string]any{"p": point{1, 1}, "s": scheme(1)})
	render(`{{.none.Scaled 2}} {{.empty.X}}`, map[string]any{"empty": nil})
	fmt.Println(template.HTMLEscaper(scheme(1), &point{}, nil))
	strict := template.Must(template.New("strict").Option("missingkey=error").Parse(`{{.none}}`))
	fmt.Println(strict.ExecuteTemplate(os.Stdout, "strict", map[string]scheme{}))

	page := html.Must(html.New("page").Funcs(funcs).Parse(
		`<a href="?s={{.Scheme}}">{{next .Scheme}} {{.Scaled 2}} {{.Scheme | html}}</a><script>f({{.First}}, {{.Scheme}})</script>`))
	for range 2 {
		fmt.Println(page.Execute(os.Stdout, j))
	}
	fmt.Println(html.Must(html.New("").Parse(`{{.}}`)).Execute(os.Stdout, html.HTML("<b>")))
}
