package chart

import (
	"bytes"
	"image/png"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func (d *drawing) png() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Points(d.width), vg.Points(d.height)), vgimg.UseDPI(d.dotsPerInch))
	d.paint(canvas)
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, canvas.Image())
	return out.Bytes(), err
}

func (d *drawing) paint(canvas vg.Canvas) {
	place := func(p point) vg.Point { return vg.Point{X: vg.Points(p.x), Y: vg.Points(d.height - p.y)} }
	for _, s := range d.shapes {
		var path vg.Path
		path.Move(place(s.points[0]))
		for _, p := range s.points[1:] {
			path.Line(place(p))
		}
		canvas.SetColor(s.colour)
		if s.width == 0 {
			path.Close()
			canvas.Fill(path)
			continue
		}
		var dashes []vg.Length
		for _, length := range s.dashes {
			dashes = append(dashes, vg.Points(length))
		}
		canvas.SetLineWidth(vg.Points(s.width))
		canvas.SetLineDash(dashes, 0)
		canvas.Stroke(path)
	}
	for _, line := range d.inscriptions {
		canvas.SetColor(line.colour)
		if !line.upright {
			canvas.FillString(face(line.size), place(line.at), line.text)
			continue
		}
		canvas.Push()
		canvas.Translate(place(line.at))
		canvas.Rotate(math.Pi / 2)
		canvas.FillString(face(line.size), vg.Point{}, line.text)
		canvas.Pop()
	}
}
