package chart

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"
	"sync"

	"git.sr.ht/~sbinet/gg"
	"github.com/klauspost/compress/zlib"
	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
)

// pictures are used again, since fresh memory of their size takes as long as painting it.
var pictures = sync.Pool{New: func() any { return new(image.RGBA) }}

func (d *drawing) png(w io.Writer) error {
	d = d.scaled(float64(d.dotsPerInch) / pointsPerInch)
	picture, bounds := pictures.Get().(*image.RGBA), image.Rect(0, 0, int(math.Round(d.width)), int(math.Round(d.height)))
	defer pictures.Put(picture)
	size := 4 * bounds.Dx() * bounds.Dy()
	*picture = image.RGBA{Pix: slices.Grow(picture.Pix[:0], size)[:size], Stride: 4 * bounds.Dx(), Rect: bounds}
	canvas := gg.NewContextForRGBA(picture)
	canvas.SetColor(paper)
	canvas.Clear()
	canvas.SetLineCapButt()
	for _, s := range d.shapes {
		for _, p := range s.points {
			canvas.LineTo(p.x, p.y)
		}
		canvas.SetColor(s.colour)
		if s.width == 0 {
			canvas.Fill()
			continue
		}
		canvas.SetLineWidth(s.width)
		canvas.SetDash(s.dashes...)
		canvas.Stroke()
	}
	for _, line := range d.inscriptions {
		if !line.upright { // gg would resample each letter, which is slow
			dot := fixed.Point26_6{X: fixed.Int26_6(math.Round(64 * line.at.x)), Y: fixed.Int26_6(math.Round(64 * line.at.y))}
			(&font.Drawer{Dst: picture, Src: image.NewUniform(line.colour), Face: face(line.size), Dot: dot}).DrawString(boxed(line.text))
			continue
		}
		canvas.Identity()
		canvas.RotateAbout(-math.Pi/2, line.at.x, line.at.y)
		canvas.SetColor(line.colour)
		canvas.SetFontFace(face(line.size))
		canvas.DrawString(boxed(line.text), line.at.x, line.at.y)
	}
	_, err := w.Write(encodePNG(picture, d.dotsPerInch))
	return err
}

// encodePNG filters no row. image/png tries five filters on each, which is slow and makes a plot no smaller.
func encodePNG(picture *image.RGBA, dotsPerInch int) []byte {
	const bitsPerColour, redGreenBlue, perMetre, metresPerInch = 8, 2, 1, 0.0254
	width, height := picture.Rect.Dx(), picture.Rect.Dy()
	var rows bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&rows, zlib.BestSpeed) // the usual level saves only a twentieth
	row := make([]byte, 1+3*width, 2+3*width)               // the first byte names the filter
	for y := range height {
		pixels, rest := picture.Pix[y*picture.Stride:][:4*width], row[1:cap(row)]
		for ; len(pixels) >= 4 && len(rest) >= 4; pixels, rest = pixels[4:], rest[3:] {
			*(*[4]byte)(rest) = [4]byte(pixels) // the next pixel takes the place of alpha
		}
		_, _ = packer.Write(row) // a buffer takes everything
	}
	_ = packer.Close()

	withNumber, file := binary.BigEndian.AppendUint32, []byte("\x89PNG\r\n\x1a\n")
	addChunk := func(name string, data []byte) {
		chunk := append([]byte(name), data...)
		file = append(withNumber(file, uint32(len(data))), chunk...)
		file = withNumber(file, crc32.ChecksumIEEE(chunk))
	}
	size := withNumber(withNumber(nil, uint32(width)), uint32(height))
	addChunk("IHDR", append(size, bitsPerColour, redGreenBlue, 0, 0, 0))
	dots := uint32(math.Round(float64(dotsPerInch) / metresPerInch))
	addChunk("pHYs", append(withNumber(withNumber(nil, dots), dots), perMetre))
	addChunk("IDAT", rows.Bytes())
	addChunk("IEND", nil)
	return file
}
