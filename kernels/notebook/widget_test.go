package notebook

import "testing"

func TestAWidgetIsShownAtItsStartingValues(t *testing.T) {
	n := must(readText(t, "sliders.go", `// %%
widget.Sliders(func(k float64, name string) *plot.Figure {
	host.Warnf("doubt at %g", k)
	return plot.Line(name, []float64{0, 1}, []float64{0, k}).Size(2, 2)
}, widget.Slider("<i>k", 0, 5, 2), widget.Choice("name", "a", "b"))
`))
	must(run(t, n))
	wantText(t, written(t, n, "out.html"), "&lt;i&gt;k = 2, name = a\n", "warning: doubt at 2", `<img src="data:image/png`)
}

func TestThePageGivesTheValuesOfASavedWidget(t *testing.T) {
	n := must(readText(t, "saved.ipynb", `{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [
		{"cell_type": "code", "metadata": {}, "source": "", "execution_count": 1, "outputs": [
			{"output_type": "display_data", "metadata": {}, "data": {"image/png": "iVBO", "text/plain": "k = 2",
				"application/vnd.jupyter.widget-view+json": {"model_id": "a"}}}]}]}`))
	wantText(t, written(t, n, "out.html"), "k = 2</pre>", `<img src="data:image/png`)
}
