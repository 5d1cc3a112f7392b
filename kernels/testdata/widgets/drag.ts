// Works widgets with the mouse, in Chromium. The argument is the address of page.html.

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { chromium, type Locator } from "playwright-core";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});
const page = await browser.newPage({ viewport: { width: 700, height: 800 } });
const faults: string[] = [];
page.on("pageerror", (error) => faults.push(String(error)));
await page.goto(process.argv[2]);
afterEach(() => assert.deepEqual(faults.splice(0), []));
after(() => browser.close());

async function runCell(cellId: string, code: string): Promise<Locator> {
  await page.evaluate(([cellId, code]) => window.runCell(cellId, code), [cellId, code]);
  return page.locator(`#${cellId}`);
}

/** Drags a slider's handle to a fraction of its track. */
async function drag(widget: Locator, slider: number, fraction: number): Promise<void> {
  await widget.locator(".noUi-handle").nth(slider).hover();
  const track = await widget.locator(".noUi-base").nth(slider).boundingBox();
  assert(track);
  await page.mouse.down();
  await page.mouse.move(track.x + fraction * track.width, track.y, { steps: 12 });
  await page.mouse.up();
}

async function see(widget: Locator, text: string | RegExp): Promise<void> {
  await widget.getByText(text, { exact: true }).first().waitFor();
}

/** Returns the pixels of the widget's picture, as the browser has decoded them. */
async function picture(widget: Locator): Promise<string> {
  return widget.locator("img").evaluate(async (image: HTMLImageElement) => {
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    canvas.getContext("2d")?.drawImage(image, 0, 0);
    return canvas.toDataURL();
  });
}

const eddy = `side := grid.Periodic(-math.Pi, math.Pi, 48)
flow := field.XY(func(x, y float64) (float64, float64) {
    return -math.Sin(y) * (1 + math.Cos(x)) / 2, math.Sin(x) * (1 + math.Cos(y)) / 2
})
widget.Sliders(func(eta, until float64, lines bool) *plot.Figure {
    p := induction.Problem{Grid: grid.New(side, side), Velocity: flow, MeanField: []float64{1, 0}, Resistivity: eta}
    b := p.Solve(step.Options{Until: until}).B
    figure := plot.Heat(b).Size(4.6, 3.8)
    if lines {
        figure = figure.FluxLines(b)
    }
    return figure
}, widget.LogSlider("η", 0.02, 2, 0.02), widget.Slider("time", 1, 8, 1), widget.Checkbox("field lines", true))`;

test("a drag changes the picture, and a reload keeps it", async () => {
  const widget = await runCell("eddy", eddy);
  await see(widget, "η = 0.02, time = 1, field lines = true");
  const first = await picture(widget);

  await drag(widget, 1, 0.7);
  await see(widget, /^η = 0.02, time = (5\.[6-9]|6)\d*, field lines = true$/);
  await drag(widget, 1, 1.05);
  await see(widget, "η = 0.02, time = 8, field lines = true");
  const dragged = await picture(widget);
  assert(dragged !== first, "the picture has not changed");
  if (process.env.SCREENSHOT) {
    await widget.screenshot({ path: process.env.SCREENSHOT });
  }

  await page.reload();
  await page.evaluate(() => window.restore());
  await see(widget, "η = 0.02, time = 8, field lines = true");
  assert((await picture(widget)) === dragged, "the reload has changed the picture");

  await drag(widget, 1, -0.05);
  await see(widget, "η = 0.02, time = 1, field lines = true");
  assert((await picture(widget)) === first, "the first values give another picture");
  await widget.getByRole("checkbox").click();
  await drag(widget, 0, 1.05);
  await see(widget, "η = 2, time = 1, field lines = false");
});

test("an endless call is cancelled, an error shows in place, and labels are text", async () => {
  const widget = await runCell("faults", `widget.Sliders(func(how string, n int) {
    for how == "spin" {}
    if how == "fail" { panic("<u>boom</u>") }
    fmt.Println("<u>got</u>", n)
  }, widget.Choice("<u>how</u>", "<u>print</u>", "spin", "fail"), widget.IntSlider("<u>n</u>", 1, 5, 2))`);
  await widget.getByRole("combobox").selectOption("spin");
  await see(widget, /\(updating\)$/);
  await widget.getByRole("combobox").selectOption("fail");
  await see(widget, /panic: <u>boom<\/u>/);
  await widget.getByRole("combobox").selectOption({ index: 0 });
  await drag(widget, 0, 1.05);
  await see(widget, "<u>got</u> 5");
  assert.equal(await widget.locator("u").count(), 0);
});

test("a slider keeps a start that is not round, and a typed value", async () => {
  const widget = await runCell("starts", `widget.Sliders(func(a, b, c float64, on bool) { fmt.Println(a, b, c, on) },
    widget.Slider("a", 0, 10, math.Pi), widget.Slider("b", -1e-9, 3e-9, 1.2345e-9),
    widget.LogSlider("c", 3e-7, 50, 0.02), widget.Checkbox("on", false))`);
  await widget.getByRole("checkbox").click();
  await see(widget, "3.141592653589793 1.2345e-09 0.02 true");
  await widget.locator(".widget-readout").last().fill("0.05");
  await page.keyboard.press("Enter");
  await see(widget, "3.141592653589793 1.2345e-09 0.05 true");
});

test("the player goes through the frames", async () => {
  const play = "widget.Play(frames, func(s step.State) { fmt.Println(s.Steps, `steps`) })";
  await see(await runCell("player", `frames := widget.Frames{{Time: 3}}\n${play}`), "0 steps");
  const frames = "frames = widget.Frames{{}, {Time: 0.5, Steps: 7}, {Time: 1, Steps: 14}}";
  const widget = await runCell("player", `${frames}\n${play}`);
  await see(widget, "14 steps");
  await widget.locator("button:has(.fa-stop)").click();
  await see(widget, "0 steps");
  await widget.locator("button:has(.fa-play)").click();
  await see(widget, "14 steps");
  await drag(widget, 0, 0.5);
  await see(widget, "7 steps");
});
