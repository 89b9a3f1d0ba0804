package textfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// packer is a way to compress one file.
type packer struct {
	name   string
	offset int
	magic  string
	open   func(packed []byte) (io.Reader, error)
}

var packers = []packer{
	{"gzip", 0, "\x1f\x8b", openGzip},
	{"bzip2", 4, "1AY&SY", func(packed []byte) (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(packed)), nil }},
	{"xz", 0, "\xfd7zXZ", openXZ},
}

// paddedGzip forgives the padding after the last part, which the library takes for the start of another.
type paddedGzip struct {
	*gzip.Reader
	rest *bytes.Buffer
}

func openGzip(packed []byte) (io.Reader, error) {
	rest := bytes.NewBuffer(packed)
	reader, err := gzip.NewReader(rest)
	return paddedGzip{reader, rest}, err
}

func (g paddedGzip) Read(p []byte) (n int, err error) {
	g.Multistream(false)
	if n, err = g.Reader.Read(p); errors.Is(err, io.EOF) && len(bytes.TrimLeft(g.rest.Bytes(), "\x00\x1a \t\r\n")) > 0 {
		err = g.Reset(g.rest)
	}
	return n, err
}

// openXZ looks for the footer first, since the library takes a file that is cut between two blocks for a whole one.
func openXZ(packed []byte) (io.Reader, error) {
	if !bytes.HasSuffix(bytes.TrimRight(packed, "\x00"), []byte("YZ")) {
		return nil, io.ErrUnexpectedEOF
	}
	return xz.NewReader(bytes.NewReader(packed))
}

func hasMagic(content []byte, offset int, magic string) bool {
	return len(content) > offset && bytes.HasPrefix(content[offset:], []byte(magic))
}

func packerOf(content []byte) (packer, bool) {
	for _, p := range packers {
		if hasMagic(content, p.offset, p.magic) {
			return p, true
		}
	}
	return packer{}, false
}

// unpack returns the text that a file holds, in at most mostBytes, unless it is of a known binary format.
func (s *Source) unpack(content []byte, mostBytes int64) []byte {
	checkSize(s.name+" is", int64(len(content)), mostBytes)
	if p, ok := packerOf(content); ok {
		content = p.unpack(File{s.name, content}, mostBytes)
	}
	if p, ok := packerOf(content); ok {
		Refuse("%s is compressed twice, first with %s; unpack it once", s.name, p.name)
	}
	switch isZip := hasMagic(content, 0, zipMagic); {
	case isZip && bytes.Contains(content, []byte("xl/workbook.xml")):
		return s.firstSheet(content, mostBytes)
	case isZip && bytes.Contains(content, []byte("xl/workbook")):
		Refuse("%s is a binary Excel workbook (.xlsb); save the sheet as CSV or .xlsx", s.name)
	case isZip && bytes.Contains(content, []byte("opendocument.spreadsheet")):
		Refuse("%s is an OpenDocument spreadsheet (.ods); save the sheet as CSV", s.name)
	}
	for _, format := range signatures {
		if hasMagic(content, format.offset, format.magic) {
			Refuse("%s is %s", s.name, format.advice)
		}
	}
	return content
}

// unpack measures large content before it takes memory for it: a size that the file records may be wrong.
func (p packer) unpack(f File, mostBytes int64) []byte {
	check := func(err error) {
		if err != nil {
			Refuse("%s is a damaged or incomplete %s file (%w); copy or download it again", f.Name, p.name, err)
		}
	}
	reader, err := p.open(f.Bytes)
	check(err)
	content, err := io.ReadAll(io.LimitReader(reader, mostBytes/16))
	check(err)
	if int64(len(content)) < mostBytes/16 {
		return content
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(reader, mostBytes+1-int64(len(content))))
	check(err)
	size := int64(len(content)) + rest
	checkSize(f.Name+" is, unzipped,", size, mostBytes)
	content = make([]byte, size)
	reader, _ = p.open(f.Bytes) // it has been read once
	_, err = io.ReadFull(reader, content)
	check(err)
	return content
}

const zipMagic = "PK\x03\x04"

var signatures = []struct {
	offset        int
	magic, advice string
}{
	{0, zipMagic, "a zip archive; unzip it and name the file inside"},
	{0, "\xd0\xcf\x11\xe0", "an old Excel or Office file (.xls), or a workbook with a password; save it as CSV or plain .xlsx"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it with unzstd (gzip, bzip2 and xz are read directly)"},
	{0, "7z\xbc\xaf", "a 7-Zip archive; unpack it and name the file inside"},
	{257, "ustar\x00", "a tar archive; unpack it and name the file inside"},
	{257, "ustar  \x00", "a tar archive; unpack it and name the file inside"},
	{0, "\x93NUMPY", "a NumPy array (.npy); write it as text with numpy.savetxt"},
	{0, "PAR1\x15", "a Parquet file; export it as CSV"},
	{0, "\x89HDF", "an HDF5 file; export it as CSV"},
	{0, "MATLAB 5.0", "a MATLAB file (.mat); export it with writematrix"},
	{0, "MATLAB 7.3", "a MATLAB file (.mat); export it with writematrix"},
	{0, "SQLite format 3", "an SQLite database; export the table as CSV"},
	{0, "\x80\x04\x95", "a Python pickle; export it as text"},
	{0, "\x80\x05\x95", "a Python pickle; export it as text"},
	{0, "%PDF-", "a PDF document; give the data as plain text"},
	{0, "{\\rtf", "a rich text document; save it as plain text"},
	{0, "\x89PNG", "a PNG image; give the data as plain text"},
	{0, "\xff\xd8\xff", "a JPEG image; give the data as plain text"},
	{0, "version https://git-lfs", "a Git LFS pointer; fetch the real file with git lfs pull"},
}
