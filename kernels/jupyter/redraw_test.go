package jupyter_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// These tests never rest on how long something takes: a call that must be cancelled would not end by itself.

const (
	endlessLoop  = `for {}`
	endlessSleep = `time.Sleep(time.Hour)`
	endlessSolve = `wave := field.XY(func(x, y float64) (float64, float64) { return math.Sin(y), 0 })
		side := grid.Periodic(0, 2*math.Pi, 16)
		induction.Problem{Grid: grid.New(side, side), Initial: wave, Velocity: wave}.Solve(step.Options{Until: 1e7, Dt: 0.01})`
)

// slowAtOne shows a widget that prints n, and first does some work if n is 1.
func (p *page) slowAtOne(work string) {
	p.t.Helper()
	p.run(fmt.Sprintf(`widget.Sliders(func(n int) {
	if n == 1 {
		%s
	}
	fmt.Print(n)
}, widget.IntSlider("n", 0, 99, 0))`, work))
	p.set("IntSlider", "value", 1)
	p.awaitSlowCall()
}

// gate returns code that waits until open is called.
func gate(t *testing.T) (code string, open func()) {
	path := filepath.Join(t.TempDir(), "open")
	code = fmt.Sprintf(`for _, err := os.Stat(%[1]q); err != nil; _, err = os.Stat(%[1]q) { time.Sleep(5 * time.Millisecond) }`, path)
	return code, func() { must(0, os.WriteFile(path, nil, 0o600)) }
}

func TestADragCancelsStaleWork(t *testing.T) {
	for name, work := range map[string]string{
		"loop": endlessLoop, "sleep": endlessSleep, "solve": endlessSolve,
		"workers": `var group sync.WaitGroup; group.Add(1); go func() { for {} }(); group.Wait()`,
	} {
		t.Run(name, func(t *testing.T) {
			p := openPage(t)
			p.slowAtOne(work)
			p.set("IntSlider", "value", 2)
			p.wantDrawing("n = 2", "stdout 2")
			if heard := fmt.Sprint(p.heard); strings.Contains(heard, "output_type:error") {
				t.Errorf("the cancelled call was shown as an error: %s", heard)
			}
		})
	}
}

func TestADragKeepsTheInterruptedRun(t *testing.T) {
	p := openPage(t)
	id := p.submit(`side := grid.Periodic(0, 1, 12)
report := step.Observer{Times: []float64{1}, Do: func(step.State) error { fmt.Print("running"); return nil }}
induction.Problem{Grid: grid.New(side, side), MeanField: []float64{1, 0}, Resistivity: 1e-3}.
	Solve(step.Options{Until: 1e7, Dt: 0.1, Observers: []step.Observer{report}})`)
	p.awaitText(id)
	p.request("control", "interrupt_request", object{})
	p.answers(id)
	p.run("kept := step.Interrupted()")
	p.slowAtOne(endlessSolve)
	p.set("IntSlider", "value", 2)
	p.awaitCaption("n = 2")
	p.want("kept == step.Interrupted()", "execute_result true")
}

func TestMovesWaitForACell(t *testing.T) {
	p := openPage(t)
	p.run(`seen := map[int]bool{}
widget.Sliders(func(n int) { seen[n] = true }, widget.IntSlider("n", 0, 99, 0))`)
	wait, open := gate(t)
	busy := p.submit(wait + "\nfmt.Print(len(seen))")
	for n := 1; n <= 50; n++ {
		p.set("IntSlider", "value", n)
	}
	open()
	if got := summary(p.answers(busy)); got != "stdout 1" {
		t.Errorf("the function was called during a cell: %s", got)
	}
	p.awaitCaption("n = 50")
}

// Beside another goroutine a loop is not cancelled, so all these moves come during one call.
func TestADragCoalesces(t *testing.T) {
	p := openPage(t)
	p.run(`started := make(chan bool); go func() { started <- true; time.Sleep(time.Hour) }(); <-started`)
	p.run(`var calls []int`)
	wait, open := gate(t)
	p.slowAtOne(wait + "\n} else {\ncalls = append(calls, n)")
	for n := 2; n <= 50; n++ {
		p.answers(p.set("IntSlider", "value", n))
	}
	open()
	p.wantDrawing("n = 50", "stdout 50")
	p.want("fmt.Print(calls)", "stdout [0 50]")
}

func TestADragSparesOtherGoroutines(t *testing.T) {
	p := openPage(t)
	p.run(`echo := make(chan int)
go func() { for n := range echo { echo <- n } }()
echo <- 1; <-echo`)
	p.slowAtOne(endlessSolve)
	p.set("IntSlider", "value", 2)
	p.wantDrawing("n = 2", "stdout 2")
	p.want("echo <- 7; <-echo", "execute_result 7")
}

// The stale call is stuck in the library, where it cannot be stopped, until the next call frees it.
func TestACallThatIsLeftBehindShowsNothing(t *testing.T) {
	p := openPage(t)
	p.run(`var stale sync.Mutex
stale.Lock()`)
	p.slowAtOne(`stale.Lock(); fmt.Print("stale"); host.Show(host.Markdown("stale"))
	} else if n == 2 {
		if !stale.TryLock() { stale.Unlock() }
		time.Sleep(100 * time.Millisecond)`)
	p.set("IntSlider", "value", 2)
	p.wantDrawing("n = 2", "stdout 2")
}

func TestACellGoesBeforeASlowCall(t *testing.T) {
	p := openPage(t)
	p.run("ready := false")
	p.slowAtOne("for !ready { time.Sleep(time.Millisecond) }")
	completions := p.request("shell", "complete_request", object{"code": "read"})
	if !strings.Contains(fmt.Sprint(completions["matches"]), "ready") {
		t.Errorf("got %v", completions)
	}
	p.want(`ready = true; fmt.Print("cell")`, "stdout cell")
	p.wantDrawing("n = 1", "stdout 1")
}

func TestAnInterruptStopsACall(t *testing.T) {
	p := openPage(t)
	p.slowAtOne(endlessLoop)
	p.request("control", "interrupt_request", object{})
	p.awaitCaption("n = 1")
	if got := p.text(); !strings.HasPrefix(got, "Interrupted") {
		t.Errorf("got %q", got)
	}
	p.set("IntSlider", "value", 2)
	p.wantDrawing("n = 2", "stdout 2")
}

func TestAPlayerFinishesASlowFrame(t *testing.T) {
	p := openPage(t)
	wait, open := gate(t)
	p.run(`widget.Play(widget.Frames{{Time: 0}, {Time: 1}, {Time: 2}}, func(s step.State) { if s.Time == 0 { ` + wait + ` } })`)
	p.set("Play", "playing", true)
	p.set("SelectionSlider", "index", 0)
	p.awaitSlowCall()
	p.answers(p.set("SelectionSlider", "index", 1))
	open()
	p.awaitCaption("t = 0")
	p.awaitCaption("t = 1")
}

func TestLivePlotsStayWhereTheyAre(t *testing.T) {
	p := openPage(t)
	p.run(`func show(id string, n int) { host.Current().Display(id, host.Content{"text/plain": []byte(fmt.Sprint(id, n))}) }
show("outer", 0)`)
	p.run(`widget.Sliders(func(n int) { show("inner", -1); show("outer", n); show("inner", n) }, widget.IntSlider("n", 0, 9, 0))`)
	p.set("IntSlider", "value", 1)
	p.wantDrawing("n = 1", "display_data inner1")
	if got := summary(p.heard); !strings.Contains(got, "update_display_data outer1") {
		t.Errorf("got %s", got)
	}
}
