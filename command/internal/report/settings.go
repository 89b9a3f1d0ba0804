package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

type setting struct{ key, value string }

const linksKey = "links"

// settingsOf lists every setting in one fixed order, unset ones too. The command's options are
// left unset, since they may hold secrets. parameters names those of users' methods.
func settingsOf(spec scenarios.Spec, parameters []string) []setting {
	spec.Command, spec.AllowExec = scenarios.CommandOptions{}, false
	var settings []setting
	for _, key := range scenarios.Keys() {
		const hashDigits = 12
		value := spec.Get(key.Name)
		if strings.HasSuffix(key.Name, "-sha256") && len(value) > hashDigits {
			value = value[:hashDigits] + "…"
		}
		settings = append(settings, setting{key.Name, value})
	}
	for _, name := range parameters {
		settings = append(settings, setting{name, spec.Get(name)})
	}
	var links []string
	for _, link := range spec.Links {
		arrow := "↔"
		if link.OneWay {
			arrow = "→"
		}
		text := fmt.Sprint(link.From, " ", arrow, " ", link.To)
		if link.Delay != "" {
			text += " delay " + link.Delay
		}
		if link.Loss != "" {
			text += " loss " + link.Loss
		}
		links = append(links, text)
	}
	return append(settings, setting{linksKey, strings.Join(links, "; ")})
}

// compareSettings returns the settings that all the runs share, and for each run those that differ. There must be one.
func compareSettings(runs []Run) (common []setting, differing [][]setting) {
	var parameters []string
	for _, run := range runs {
		for _, p := range run.Spec.Parameters {
			if !slices.Contains(parameters, p.Name) {
				parameters = append(parameters, p.Name)
			}
		}
	}
	all, differing := make([][]setting, len(runs)), make([][]setting, len(runs))
	for n, run := range runs {
		all[n] = settingsOf(*run.Spec, parameters)
	}
	for key, first := range all[0] {
		same := !slices.ContainsFunc(all, func(settings []setting) bool { return settings[key] != first })
		if same && first.value != "" {
			common = append(common, first)
		}
		for n := 0; !same && n < len(runs); n++ {
			differing[n] = append(differing[n], all[n][key])
		}
	}
	return common, differing
}

// differences has a row for each run, if some settings differ. All have the same keys.
func differences(heading string, runs []Run, differing [][]setting) table {
	t := newTable("each run's "+results.ScenarioFile, heading)
	for _, each := range differing[0] {
		t.Header = append(t.Header, cell{Text: each.key})
	}
	for n := 0; n < len(runs) && len(t.Header) > 1; n++ {
		var row []cell
		for _, each := range differing[n] {
			row = append(row, cell{Text: cmp.Or(each.value, unknown)})
		}
		t.add(runs[n].Name, row...)
	}
	return t
}

func settingsSection(title string, settings []setting) section {
	s := section{Title: title}
	for _, each := range settings {
		s.Facts = append(s.Facts, fact{each.key, cell{Text: each.value}})
	}
	return s
}

var safeInShell = regexp.MustCompile(`^[A-Za-z0-9_./:=@%+,-]+$`)

// ShellWord quotes a word where a shell needs it.
func ShellWord(word string) string {
	if safeInShell.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// repeat is the command that runs a folder's scenario again.
type repeat struct {
	program, dir string
	runsCommand  bool
}

// from is the shell line to run in a folder. Its path is relative, so that it still holds when the folders are moved or shared.
func (r repeat) from(folder string) string {
	relative, _ := filepath.Rel(withoutLinks(folder), withoutLinks(r.dir)) // there is none across drives
	dir := cmp.Or(relative, absolute(r.dir))
	line := r.program + " -scenario " + ShellWord(filepath.ToSlash(filepath.Join(dir, results.ScenarioFile)))
	if r.runsCommand {
		line += " -allow-exec"
	}
	return line
}

// withoutLinks is where a folder really lies, which is what ".." goes by.
func withoutLinks(dir string) string {
	resolved, _ := filepath.EvalSymlinks(absolute(dir))
	return cmp.Or(resolved, absolute(dir))
}

func (g *grid) command() repeat {
	r := repeat{"starling", g.dir, g.Spec.Exec+g.Spec.Method != "" || g.Varies("exec")}
	if len(g.Axes) > 0 {
		r.program += " sweep"
	}
	return r
}

// repeatNote says what the command alone cannot repeat.
func repeatNote(spec *scenarios.Spec) string {
	switch {
	case len(spec.Costs)+len(spec.Lies)+len(spec.Defences) > 0 || len(spec.Methods) > 0 && spec.Method == "" || spec.Network != nil:
		return "Part of this run was given in Go or Python, so put the program that holds that code in place of starling."
	case spec.Mode == "realtime":
		return "A realtime run follows real timers, so its numbers will differ."
	}
	return ""
}
