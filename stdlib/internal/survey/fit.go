package survey

import "math"

// Data is smooth if the polynomial through some of its samples misses the others by less than
// smoothness of the variation. A sine is so for about 2.5 radians, which any step can see.
const smoothness = 1e-5

// nodePlaces are the samples that the polynomial passes through, of each leafIntervals.
// They are near Chebyshev's points.
var nodePlaces = [nodes]int{0, 1, 3, 6, 9, 11, 12}

const nodes = 7

// A fit is the polynomial through some samples of a record, in Lagrange's form.
type fit struct {
	record
	nodeSamples [nodes][]float64
	nodeTimes   [nodes]float64 // scaled to lie in [0, 1]
	// normalisers[j] is 1/Π(tⱼ − tₖ), over the other nodes k.
	normalisers [nodes]float64
}

func newFit(r record) *fit {
	f := &fit{record: r}
	for j, place := range nodePlaces {
		i := place * (len(r.times) - 1) / leafIntervals
		f.nodeSamples[j], f.nodeTimes[j] = r.samples[i], f.scaledTime(i)
	}
	for j, t := range f.nodeTimes {
		f.normalisers[j] = 1 / f.products(t)[j]
	}
	return f
}

func (f *fit) scaledTime(i int) float64 {
	return (f.times[i] - f.times[0]) / (f.times[len(f.times)-1] - f.times[0])
}

// products returns, for each node j, Π(t − tₖ) over the other nodes k.
func (f *fit) products(t float64) (products [nodes]float64) {
	before, after := 1.0, 1.0
	for j := range nodes {
		products[j] = before
		before *= t - f.nodeTimes[j]
	}
	for j := nodes - 1; j >= 0; j-- {
		products[j] *= after
		after *= t - f.nodeTimes[j]
	}
	return products
}

// variation returns the greatest change from the first node to another, in count values of a sample from first on.
func (f *fit) variation(first, count int) (greatest float64) {
	for _, sample := range f.nodeSamples[1:] {
		for p := first; p < first+count; p++ {
			greatest = max(greatest, math.Abs(sample[p]-f.nodeSamples[0][p]))
		}
	}
	return greatest
}

// misfit returns the polynomial's greatest error in those values, or the first that exceeds enough.
// Times too close to tell apart give no error.
func (f *fit) misfit(first, count int, enough float64) (greatest float64) {
	base := f.nodeSamples[0][first:][:count]
	// rises holds, for each value, its change from the first node to each other, times that node's normaliser.
	rises := make([][nodes]float64, count)
	for j, sample := range f.nodeSamples {
		for p := range rises {
			rises[p][j] = f.normalisers[j] * (sample[first+p] - base[p])
		}
	}
	for i, sample := range f.samples {
		w := f.products(f.scaledTime(i))
		for p, v := range sample[first:][:count] {
			r := &rises[p]
			fitted := (w[1]*r[1] + w[2]*r[2] + w[3]*r[3]) + (w[4]*r[4] + w[5]*r[5] + w[6]*r[6])
			if miss := math.Abs(v - base[p] - fitted); miss > greatest {
				greatest = miss
			}
		}
		if greatest > enough {
			break
		}
	}
	return greatest
}
