package chart

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math/rand/v2"
	"testing"
)

func written(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := write(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decoded(t *testing.T, file []byte) *image.RGBA {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return picture.(*image.RGBA)
}

func TestPNGKeepsEveryPixel(t *testing.T) {
	draws, picture := rand.New(rand.NewPCG(5, 6)), image.NewRGBA(image.Rect(0, 0, 301, 77))
	for n := range picture.Pix {
		if picture.Pix[n] = uint8(draws.Uint32()); n%4 == 3 {
			picture.Pix[n] = 0xff
		}
	}
	if read := decoded(t, encodePNG(picture, 72)); read.Rect != picture.Rect || !bytes.Equal(read.Pix, picture.Pix) {
		t.Error("image/png reads another picture")
	}
}

func TestPNGHasShapesAndTextWhereTheDrawingSays(t *testing.T) {
	d := &drawing{width: 100, height: 100, dotsPerInch: 2 * pointsPerInch}
	d.fill(colours[0], box{10, 10, 30, 20}.corners()...)
	d.stroke(pen{colour: colours[1], width: 2, dashes: []float64{10, 10}}, point{0, 40}, point{100, 40})
	d.writeUpright("████████", point{80, 70}, 10)
	d.write("████", point{10, 80}, alignLeft, 10, faintInk)
	picture := decoded(t, written(t, d.png))
	for at, want := range map[point]color.NRGBA{
		{20, 15}: colours[0], {20, 25}: paper,
		{5, 40}: colours[1], {15, 40}: paper, {25, 40}: colours[1],
		{80, 52}: ink, {90, 95}: paper, {13, 80}: faintInk,
	} {
		if got := color.NRGBA(picture.RGBAAt(int(2*at.x), int(2*at.y))); got != want {
			t.Errorf("%v is %v, and not %v", at, got, want)
		}
	}
}

func TestPNGRecordsItsResolution(t *testing.T) {
	fitted, err := Lines{Series: []Series{{X: []float64{1, 2}, Y: []float64{1, 2}}}}.Fit(Size{3, 2})
	if err != nil {
		t.Fatal(err)
	}
	file := written(t, fitted.compose().png)
	// 300 dots an inch are 11,811, or 0x2e23, a metre.
	if width := decoded(t, file).Rect.Dx(); width != 900 || !bytes.Contains(file[:60], []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) {
		t.Errorf("the picture is %d wide, and begins %q", width, file[:60])
	}
}

func TestCharactersThatTheFontLacksAreFound(t *testing.T) {
	named := func(name string) Figure {
		return Lines{Series: []Series{{Name: name, X: []float64{1}, Y: []float64{1}}}}
	}
	if got := named("a 提 b").compose().lacking() + named("ε Ж 10⁻³").compose().lacking(); got != "a 提 b" {
		t.Errorf("the font is said to lack %q", got)
	}
	if got := boxed("a 提□"); got != "a □□" || lacks('□') {
		t.Errorf("a picture would show %q, or the font has no box", got)
	}
}
