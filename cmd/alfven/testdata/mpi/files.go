// Writes every kind of file, from values that do not depend on the ranks.
flat := field.XY(func(x, y float64) (float64, float64) { return x*y + x, x - y*y })
box := field.Sample(grid.New(grid.Interval(0, 1, 37), grid.Periodic(0, 1, 31), grid.Interval(0, 2, 23)),
	field.XYZ(func(x, y, z float64) (float64, float64, float64) { return x + 2*y, y * z, z - x }), 0)
stretched := field.Sample(grid.New(grid.Stretched(-1, 1, 11, math.Sinh), grid.Interval(0, 1, 7)), flat, 0)
ring := field.Sample(grid.Mapped(grid.Interval(1, 2, 7), grid.Periodic(0, 2*math.Pi, 12),
	func(r, a float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }), flat, 0)
os.Mkdir("out", 0o777)
for name, b := range map[string]*field.Field{"box": box, "stretched": stretched, "ring": ring, "line": stretched.Slice(1, 2), "plane": box.Slice(0, 30)} {
	for _, ext := range []string{".npz", ".csv", ".vts", ".h5"} {
		store.WriteSnapshot("out/"+name+ext, store.Snapshot{B: b, Time: 2})
	}
}
ball := field.Sample(grid.Spherical(grid.Radius(1, 9), grid.Colatitude(6), grid.Mode(1)),
	field.XYZ(func(r, theta, phi float64) (float64, float64, float64) { return r * math.Cos(phi), theta * math.Sin(phi), 0 }), 0)
for _, ext := range []string{".npz", ".csv", ".vts"} {
	store.Write("out/ball"+ext, ball)
}
star := field.Sample(grid.Spherical(grid.Interval(0.5, 1, 9), grid.Colatitude(8), grid.Mode(0)),
	field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return math.Cos(theta), -math.Sin(theta), r }), 0)
plot.Panels(3, plot.Heat(star).PoloidalLines(star, 1.5), plot.Slice(ball, 1, 2).Arrows(ball), plot.Slice(ball, 0, 8)).Size(9, 3).Save("spheres.png")
store.Write("box.vti", box)
store.Write("stretched.vtr", stretched)
for _, name := range []string{"b.pvd", "b.npz", "b.h5"} {
	series := store.NewSeries(name)
	for _, t := range []float64{0, 1, 2, 1} {
		series.Add(store.Snapshot{B: stretched, Time: t})
	}
}
store.WriteTable("table.csv", store.Table{Header: []string{"max"}, Rows: [][]store.Cell{{store.Number(field.Max(box))}}})
fmt.Println(field.RelativeError(field.Sample(box.Grid(), store.Read("out/box.npz"), 0), box) < 1e-14)

plot.Panels(2, plot.Slice(box, 0, 30).Arrows(box), plot.Heat(box), plot.Heat(ring), plot.Slice(stretched, 0, 9)).Size(4, 3).Save("panels.png")
plot.Contours(stretched).Size(3, 2).Show()
var movie plot.Animation
movie.Add(plot.Heat(stretched).Size(3, 2))
movie.Save("movie.gif")
study.Record("answer", 42)

own := os.OpenFile("own.txt", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
fmt.Fprintln(own, "once")
own.Close()
os.Stdout.Write(os.ReadFile("own.txt"))
if err := os.Mkdir("out", 0o777); !os.IsExist(err) {
	panic(err)
}
log.SetFlags(0)
log.Print("logged")
host.Warnf("warned")
