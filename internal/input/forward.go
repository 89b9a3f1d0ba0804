// Package input forwards to textfile, tablefile and graphfile until its callers import those.
package input

import (
	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
)

type (
	File         = textfile.File
	Table        = tablefile.Table
	TableOptions = tablefile.Options
	Graph        = graphfile.Graph
	Entry        = graphfile.Entry
)

var (
	Load             = textfile.Load
	ReadTable        = tablefile.Read
	ErrNotTwoClasses = tablefile.ErrNotTwoClasses
	ReadGraph        = graphfile.Read
	ReadWeights      = graphfile.ReadWeights
)
