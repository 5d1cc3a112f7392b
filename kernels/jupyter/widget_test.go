package jupyter_test

import (
	"encoding/base64"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

const everyControl = `
func figure(a float64) *plot.Figure { return plot.Line("", []float64{0, 1}, []float64{0, a}).Size(2, 2) }
widget.Sliders(func(a, eta float64, n int, on bool, m step.Method) *plot.Figure {
	fmt.Println(a, eta, n, on, m)
	return figure(a)
}, widget.Slider("<b>a</b>", 0, 2, 1), widget.LogSlider("η", 1e-3, 1, 0.01), widget.IntSlider("n", 2, 9, 4),
	widget.Checkbox("on", true), widget.Choice("m", step.RK4, step.BackwardEuler))`

// The expected names and versions are those of ipywidgets' messages.md and jupyterwidgetmodels.v8.md.
func TestAWidgetOpensItsModelsAndThenShowsThem(t *testing.T) {
	p := openPage(t)
	answers := p.run(everyControl)
	versions := object{"@jupyter-widgets/base": "2.0.0", "@jupyter-widgets/controls": "2.0.0", "@jupyter-widgets/output": "1.0.0"}
	opened := map[string]bool{}
	for _, m := range answers[:len(answers)-1] {
		if m.kind != "comm_open" || m.content["target_name"] != "jupyter.widget" || m.metadata["version"] != "2.1.0" {
			t.Fatalf("got %v", m)
		}
		state := m.content["data"].(object)["state"].(object)
		for _, part := range []string{"_model_module", "_view_module"} {
			if state[part+"_version"] != versions[state[part].(string)] {
				t.Errorf("%s has a wrong version in %v", part, state)
			}
		}
		for _, reference := range regexp.MustCompile(`IPY_MODEL_(\w+)`).FindAllStringSubmatch(fmt.Sprint(state), -1) {
			if !opened[reference[1]] {
				t.Errorf("%s refers to a model that is not yet open", state["_model_name"])
			}
		}
		opened[m.content["comm_id"].(string)] = true
	}
	shown := answers[len(answers)-1].content["data"].(object)
	if want := (object{"model_id": p.find("VBox"), "version_major": 2.0, "version_minor": 0.0}); !reflect.DeepEqual(shown[widgetView], want) {
		t.Errorf("the view is %v", shown[widgetView])
	}
	const caption = "<b>a</b> = 1, η = 0.01, n = 4, on = true, m = RK4"
	p.wantDrawing(caption, "stdout 1 0.01 4 true RK4\n")
	if !strings.HasPrefix(shown["text/plain"].(string), caption+"\n1 0.01") || shown["image/png"] != base64.StdEncoding.EncodeToString([]byte(p.picture())) {
		t.Errorf("a reader with no widgets gets %.200v", shown)
	}
	if s := p.state("FloatSlider"); s["description"] != "<b>a</b>" || s["description_allow_html"] != false {
		t.Errorf("the label is not text in %v", s)
	}
	if s := p.state("FloatLogSlider"); fmt.Sprintf("%.9g %v %v", s["min"], s["max"], s["value"]) != "-3 0 0.01" {
		t.Errorf("the ends are not exponents in %v", s)
	}
}

func TestControlsRedrawAndSurviveAReload(t *testing.T) {
	p := openPage(t)
	p.run(everyControl)
	echo := p.answers(p.set("FloatSlider", "value", 0.30000000000000004))[0].content
	if want := "map[buffer_paths:[] method:echo_update state:map[value:0.30000000000000004]]"; fmt.Sprint(echo["data"]) != want {
		t.Errorf("the echo is %v", echo)
	}
	p.set("FloatSlider", "value", 0.5)
	p.set("FloatLogSlider", "value", 0.10000000000000002)
	p.set("IntSlider", "value", 9)
	p.set("Checkbox", "value", false)
	p.set("Dropdown", "index", 1)
	p.wantDrawing("<b>a</b> = 0.5, η = 0.1, n = 9, on = false, m = BackwardEuler", "stdout 0.5 0.1 9 false BackwardEuler\n")
	direct := p.run("figure(0.5)")[0].content["data"].(object)["image/png"]
	if base64.StdEncoding.EncodeToString([]byte(p.picture())) != direct {
		t.Error("the picture is not that of the new value")
	}

	p.answers(p.tell(p.find("FloatLogSlider"), object{"method": "request_state"})) // It has the value with no rounding error.
	if got := p.reload(); !reflect.DeepEqual(got, p.models) {
		t.Errorf("after a reload: %.3000s", fmt.Sprint(got))
	}
	if all, controls := p.comms("jupyter.widget"), p.comms("jupyter.widget.control"); len(all) != len(p.models) || len(controls) != 0 {
		t.Errorf("the comms are %v and %v", all, controls)
	}
}

func TestBadMessagesChangeNothing(t *testing.T) {
	p := openPage(t)
	p.run(`seen := map[string]bool{}
widget.Sliders(func(n int, s string) { seen[fmt.Sprint(n, s)] = true }, widget.IntSlider("n", 1, 5, 2), widget.Choice("s", "a", "b"))`)
	for _, value := range []any{0, 6, 2.5, "3", nil, []int{3}} {
		p.answers(p.set("IntSlider", "value", value))
		p.answers(p.set("Dropdown", "index", fmt.Sprint(value)))
		if n, s := p.state("IntSlider")["value"], p.state("Dropdown")["index"]; n != 2.0 || s != 0.0 {
			t.Errorf("after %v the controls are left at %v and %v", value, n, s)
		}
	}
	p.set("Dropdown", "index", 2)
	p.set("IntSlider", "max", 100)
	p.set("IntSlider", "value", 2)
	for _, data := range []any{nil, 1, object{}, object{"method": "update"}, object{"method": "request_states"}} {
		p.tell(p.find("IntSlider"), data)
		p.tell("unknown", data)
	}
	refusal := p.answers(p.send("shell", "comm_open", object{"comm_id": "x", "target_name": "other"}))
	if len(refusal) != 1 || refusal[0].kind != "comm_close" {
		t.Errorf("an unknown target got %v", refusal)
	}
	p.set("IntSlider", "value", 3)
	p.awaitCaption("n = 3, s = a")
	p.want("fmt.Print(seen)", "stdout map[2a:true 3a:true]")
}

func TestAFailureShowsInPlace(t *testing.T) {
	p := openPage(t)
	p.run(`widget.Sliders(func(n int) (*plot.Figure, error) {
	fmt.Print("at ", n)
	switch n {
	case 1:
		return nil, errors.New("no luck")
	case 2:
		panic("boom")
	case 3:
		grid.Interval(0, 1, 0)
	case 4:
		os.Exit(3)
	}
	return new(plot.Figure).Size(2, 2), nil
}, widget.IntSlider("n", 0, 4, 0))`)
	for i, want := range []string{"Error no luck", "Error In[1]:7:3: panic: boom", "Error In[1]:9:", "status 3"} {
		p.set("IntSlider", "value", i+1)
		p.awaitCaption(fmt.Sprint("n = ", i+1))
		if got := p.text(); !strings.HasPrefix(got, fmt.Sprint("stdout at ", i+1)) || !strings.Contains(got, want) || p.picture() != "" {
			t.Errorf("got %q and a picture of %d bytes, want %q", got, len(p.picture()), want)
		}
		p.want("6 * 7", "execute_result 42")
	}
	p.set("IntSlider", "value", 0)
	p.wantDrawing("n = 0", "stdout at 0")
	if p.picture() == "" {
		t.Error("the picture has not come back")
	}
}

func TestAFailureOfTheFirstCallFailsTheCell(t *testing.T) {
	p := openPage(t)
	p.want(`widget.Sliders(func(n int) { fmt.Print("so far"); panic(n) }, widget.IntSlider("n", 0, 4, 1))`,
		"stdout so far|Error In[1]:1:51: panic: 1")
	p.want(`fmt.Print("next")`, "stdout next")
}

func TestRunningACellAgainClosesItsWidget(t *testing.T) {
	p := openPage(t)
	const code = `widget.Sliders(func(n int) { for n == 0 {} }, widget.IntSlider("n", 0, 9, %d))`
	p.runWith(object{"cellId": "a"}, fmt.Sprintf(code, 1))
	one := len(p.models)
	wantWidgets := func(count int) {
		t.Helper()
		if comms := p.comms(""); len(p.models) != count*one || len(comms) != count*one {
			t.Fatalf("%d models and %d comms are open, want %d", len(p.models), len(comms), count*one)
		}
	}
	p.set("IntSlider", "value", 0)
	p.awaitSlowCall()
	p.runWith(object{"cellId": "a"}, fmt.Sprintf(code, 2))
	wantWidgets(1)
	p.runWith(object{"cellId": "b"}, fmt.Sprintf(code, 2))
	wantWidgets(2)
	p.runWith(object{"cellId": "b", "deletedCells": []string{"a"}}, "")
	wantWidgets(0)

	p.run(fmt.Sprintf(code, 3)) // With no ids, a cell is known by its code.
	p.run(fmt.Sprintf(code, 3))
	wantWidgets(1)
	root := p.find("VBox")
	delete(p.models, root)
	p.answers(p.send("shell", "comm_close", object{"comm_id": root}))
	wantWidgets(0)
}

func TestThePlayerStepsThroughFrames(t *testing.T) {
	p := openPage(t)
	p.run(`frames := widget.Frames{{Time: 0}, {Time: 0.5}, {Time: 1}}
widget.Play(frames, func(s step.State) { fmt.Print(s.Time) })`)
	p.wantDrawing("t = 1", "stdout 1")
	want := fmt.Sprintf("[IPY_MODEL_%s value] [IPY_MODEL_%s index]", p.find("Play"), p.find("SelectionSlider"))
	if link := p.state("Link"); fmt.Sprint(link["source"], link["target"]) != want {
		t.Errorf("the link is %v", link)
	}
	p.set("SelectionSlider", "index", 1)
	p.wantDrawing("t = 0.5", "stdout 0.5")
	if player := p.reload()[p.find("Play")]; player["value"] != 1.0 || player["max"] != 2.0 {
		t.Errorf("after a reload the player is %v", player)
	}
}
