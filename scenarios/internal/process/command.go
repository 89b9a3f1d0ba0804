package process

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"example.com/starling/scenarios/internal/settings"
)

// Command is a simulator to run, with no shell.
type Command struct {
	words   []string
	dir     string
	timeout time.Duration
}

// Words splits a command as a shell would, except that # begins no comment, and a backslash escapes only a quote,
// a space outside quotes, or another backslash. Before anything else it stays, as in a Windows path.
func Words(text string) (words []string, err error) {
	var word []byte // nil between words
	var quote byte
	for n := 0; n < len(text); n++ {
		escapable := map[byte]string{0: "\\\"' ", '"': `\"`}[quote]
		switch c := text[n]; {
		case c == '\\' && n+1 < len(text) && strings.IndexByte(escapable, text[n+1]) >= 0:
			n++
			word = append(word, text[n])
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote, word = c, append([]byte{}, word...) // even empty quotes make a word
		case quote != 0 || strings.IndexByte(" \t\r\n", c) < 0:
			word = append(word, c)
		case word != nil:
			words, word = append(words, string(word)), nil
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("%q has an unclosed quote", text)
	} else if word != nil {
		words = append(words, string(word))
	}
	return words, nil
}

// NewCommand is the command in text, to run in dir, or here if dir is empty.
func NewCommand(text, dir string, timeout time.Duration) (*Command, error) {
	words, err := Words(text)
	if err == nil && len(words) == 0 {
		err = errors.New(`the command is empty; write one such as "python3 cost.py"`)
	}
	return &Command{words: words, dir: dir, timeout: timeout}, err
}

// Find checks that the folder and the program are on this machine.
func (c *Command) Find() error {
	if _, err := os.Stat(cmp.Or(c.dir, ".")); err != nil {
		return fmt.Errorf("its folder %s is missing; name another with -exec-dir", c.dir)
	}
	program := c.words[0]
	if filepath.Base(program) != program && !filepath.IsAbs(program) && c.dir != "" {
		program = c.dir + string(filepath.Separator) + program
	}
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("cannot run %q: %w; give the path of an executable file, or start with its interpreter, as in \"python3 cost.py\"",
			c.words[0], errors.Unwrap(err))
	}
	return nil
}

// Folder is the absolute one in which a command runs. It follows a simulator that moved with its run,
// to the closest match that holds a file which the command names.
func Folder(line, dir string, in settings.Inputs) string {
	dir = cmp.Or(dir, ".")
	if _, err := os.Stat(dir); err != nil && in.Supply == nil {
		words, _ := Words(line)
		for moved := range in.Home.Folders(dir) {
			for _, word := range words {
				if info, err := os.Stat(filepath.Join(moved, word)); err == nil && !info.IsDir() {
					in.Notes.Addf("%s is missing, so the command runs in %s.", dir, moved)
					return moved
				}
			}
		}
	}
	return settings.AnyPath.Absolute(dir)
}
