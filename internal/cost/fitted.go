package cost

// Fitted holds the constants that go run ./bench/choice has found, which writes this file.
var Fitted = Constants{
	IterationTime: 2.5, ChainTime: 1.5, BasisTime: 0.17, TapTime: 0.25, TapFactorTime: 1,
	LeastIterations: 2.2, CarriedSlope: 6.5, CarriedOffset: 6,
	DampedCarriedScale: 6.3, DampedCarriedPower: 0.6, DampedShare: 1.5,
	DampedScale: 4, DampedPower: 0.25, ThirdAxisPower: 0.2, OmittedIterations: 10,
	TransformTime: 2, ProductTime: 0.05, RelaxTime: 4, ModesTime: 3,
	LeftRootIterations: 4, LeftIterations: 10, OmittedRootIterations: 2, WallIterations: 3, ContrastIterations: 2, ContrastPower: 0.5,
	FlopTime: 0.033, FrontTime: 2, UnknownFactorTime: 200, FirstFactorRatio: 1.7, ByteTime: 0.05, UnknownSolveTime: 19,
	PartsIterations0: 1.5, PartsIterationsRoot: 12, PartsIterations2: 15, PartsIterations4: 5,
	BandFactorTime0: 150, BandFactorTime1: 8, BandFactorTime2: 0.067, BandSolveTime0: 10, BandSolveTime1: 1.1,
}
