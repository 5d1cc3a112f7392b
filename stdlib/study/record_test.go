package study_test

import "github.com/alfven-go/alfven/stdlib/study"

func ExampleRecord() {
	study.Record("growth", 1.0/3)
	// Output: growth = 0.33333333
}
