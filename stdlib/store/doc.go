// Package store reads fields from files and writes them to files, choosing the
// format by the extension.
//
// [Read] makes a [field.Source] of a text table, of NumPy's .npy and .npz, of
// VTK's .vti, .vtr and .vts, or of a series of snapshots. [Write] saves a
// field, a [Series] saves one after another, and [WriteTable] saves a history
// or a table of errors. Every write is atomic: it leaves the older file or the
// whole new one.
package store
