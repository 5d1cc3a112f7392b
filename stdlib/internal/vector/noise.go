package vector

// Noise fills x with numbers in [−1, 1) that depend only on their place and the seed.
func Noise(x []float64, seed uint64) {
	for i := range x {
		h := (uint64(i) + seed<<48 + 1) * 0x9e3779b97f4a7c15 // Steele, Lea and Flood's SplitMix64
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		x[i] = float64(int64(h^h>>31)) / (1 << 63)
	}
}
