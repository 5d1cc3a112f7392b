// Package stdlib is the root of Alfven's library, whose packages lie beneath it.
package stdlib

import "embed"

// Sources holds the Go files of the library's packages, a folder for each.
// It lets a program show their documentation where there is no Go toolchain.
//
//go:embed */*.go
var Sources embed.FS
