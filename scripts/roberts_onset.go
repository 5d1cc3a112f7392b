//go:build ignore

// The onset of the Roberts dynamo, from the table of a sweep. A spectral code
// puts it at 1/η = 5.5214. Run the sweep first:
//
//	alfven sweep roberts_dynamo.go -p eta=0.22,0.2,0.185,0.175,0.16,0.14,0.12,0.1,0.08
package main

import (
	"encoding/csv"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strconv"

	"github.com/alfven-go/alfven/stdlib/plot"
)

// readRates returns the growth rate at each 1/η.
func readRates(path string) map[float64]float64 {
	file, err := os.Open(path)
	if err != nil {
		log.Fatalf("%v: first run alfven sweep roberts_dynamo.go -p eta=0.2,0.185,0.175,0.1", err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		log.Fatal(err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "eta") || !slices.Contains(rows[0], "growth") {
		log.Fatalf("%s needs the columns eta and growth", path)
	}
	rates := map[float64]float64{}
	for i, row := range rows[1:] {
		eta, badEta := strconv.ParseFloat(row[slices.Index(rows[0], "eta")], 64)
		rate, badRate := strconv.ParseFloat(row[slices.Index(rows[0], "growth")], 64)
		if _, twice := rates[1/eta]; twice || badEta != nil || badRate != nil {
			log.Fatalf("%s, line %d: each η needs one case, and that must be done", path, i+2)
		}
		rates[1/eta] = rate
	}
	return rates
}

func main() {
	table := flag.String("table", "roberts_dynamo.sweep/results.csv", "the table of the sweep")
	out := flag.String("o", "", "also draw the rates in this .png or .svg file")
	flag.Parse()

	rates := readRates(*table)
	rm := slices.Sorted(maps.Keys(rates))
	var growth []float64
	for _, r := range rm {
		growth = append(growth, rates[r])
	}
	i := slices.IndexFunc(growth, func(rate float64) bool { return rate > 0 })
	if i < 1 {
		log.Fatal("the sweep must have both a field that decays and one that grows")
	}
	// Near the onset the rate is almost linear in η.
	part := growth[i-1] / (growth[i-1] - growth[i])
	onset := 1 / ((1-part)/rm[i-1] + part/rm[i])
	fmt.Printf("onset at 1/η = %.3f\n", onset)

	if *out != "" {
		figure := plot.Line("sweep", rm, growth).
			Dashed("", []float64{rm[0], rm[len(rm)-1]}, []float64{0, 0}).
			Points(fmt.Sprintf("onset, %.3f", onset), []float64{onset}, []float64{0}).
			Labels("1/η", "growth rate").Title("The Roberts dynamo")
		if err := figure.Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
