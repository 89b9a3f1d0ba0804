package textfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"

	"example.com/starling/internal/limit"
)

var gzipMagic = []byte{0x1f, 0x8b}

// unpack returns the file's content, unzipped if need be, unless it is of a known binary format.
func unpack(f File) ([]byte, error) {
	content := f.Bytes
	if len(content) > limit.FileBytes {
		return nil, tooLarge(f.Name, "is")
	}
	if bytes.HasPrefix(content, gzipMagic) {
		var err error
		if content, err = gunzip(f, limit.FileBytes); err != nil {
			return nil, err
		}
	}
	if advice := binaryFormat(content); advice != "" {
		return nil, fmt.Errorf("%s is %s", f.Name, advice)
	}
	return content, nil
}

// gunzip measures the content before it takes memory for it: the size that gzip records may be wrong.
func gunzip(f File, mostBytes int64) ([]byte, error) {
	const bestRatio = 1032 // of deflate
	damaged := func(err error) error {
		return fmt.Errorf("%s is a damaged or incomplete gzip file (%w); copy or download it again", f.Name, err)
	}
	reader, err := gzip.NewReader(bytes.NewReader(f.Bytes))
	if err != nil {
		return nil, damaged(err)
	}
	recorded := int64(binary.LittleEndian.Uint32(f.Bytes[len(f.Bytes)-4:]))
	if recorded > mostBytes && recorded <= bestRatio*int64(len(f.Bytes)) {
		return nil, tooLarge(f.Name, "is either an incomplete gzip file or, unzipped,")
	}
	size, err := io.Copy(io.Discard, io.LimitReader(reader, mostBytes+1))
	if err != nil {
		return nil, damaged(err)
	}
	if size > mostBytes {
		return nil, tooLarge(f.Name, "is, unzipped,")
	}
	if err := reader.Reset(bytes.NewReader(f.Bytes)); err != nil {
		return nil, damaged(err)
	}
	content := make([]byte, size)
	if _, err := io.ReadFull(reader, content); err != nil {
		return nil, damaged(err)
	}
	return content, nil
}

var signatures = []struct {
	offset        int
	magic, advice string
}{
	{0, "PK\x03\x04", "a zip archive; unzip it and name the file inside"},
	{0, "\xd0\xcf\x11\xe0", "an old Excel or Office file (.xls); save it as CSV"},
	{0, "\x1f\x8b", "gzipped twice; unzip it once"},
	{4, "1AY&SY", "compressed with bzip2; unpack it with bunzip2 (only gzip is read directly)"},
	{0, "\xfd7zXZ", "compressed with xz; unpack it with unxz (only gzip is read directly)"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it with unzstd (only gzip is read directly)"},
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

// binaryFormat says what the content is and what to do about it, or "" if it may be text.
func binaryFormat(content []byte) string {
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		switch {
		case bytes.Contains(content, []byte("xl/workbook")):
			return "an Excel workbook (.xlsx); save the sheet as CSV"
		case bytes.Contains(content, []byte("opendocument.spreadsheet")):
			return "an OpenDocument spreadsheet (.ods); save the sheet as CSV"
		}
	}
	for _, s := range signatures {
		if len(content) > s.offset && bytes.HasPrefix(content[s.offset:], []byte(s.magic)) {
			return s.advice
		}
	}
	return ""
}
