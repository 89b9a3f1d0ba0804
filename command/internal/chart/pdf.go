package chart

import (
	"io"
	"slices"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// pdf goes to fpdf directly, because gonum/plot's canvas for it knows only Windows-1252 and garbles Greek.
func (d *drawing) pdf(w io.Writer) error {
	const family = "LiberationSans"
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: d.width, Ht: d.height}})
	// fpdf writes into the font as it takes a subset.
	doc.AddUTF8FontFromBytes(family, "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for _, s := range d.shapes {
		red, green, blue := int(s.colour.R), int(s.colour.G), int(s.colour.B)
		doc.SetAlpha(float64(s.colour.A)/0xff, "Normal")
		style := "F"
		if s.width == 0 {
			doc.SetFillColor(red, green, blue)
		} else {
			style = "D"
			doc.SetDrawColor(red, green, blue)
			doc.SetLineWidth(s.width)
			doc.SetDashPattern(s.dashes, 0)
		}
		doc.MoveTo(s.points[0].x, s.points[0].y)
		for _, p := range s.points[1:] {
			doc.LineTo(p.x, p.y)
		}
		doc.DrawPath(style)
	}
	doc.SetAlpha(1, "Normal")
	for _, line := range d.inscriptions {
		doc.SetFont(family, "", line.size)
		doc.SetTextColor(int(line.colour.R), int(line.colour.G), int(line.colour.B))
		doc.TransformBegin()
		if line.upright {
			doc.TransformRotate(90, line.at.x, line.at.y)
		}
		doc.Text(line.at.x, line.at.y, boxed(line.text))
		doc.TransformEnd()
	}
	return doc.Output(w)
}
