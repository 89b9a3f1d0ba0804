package reproduce

import (
	"fmt"
	"strings"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// command is a shell line that repeats all trials of these flags. Each of vary is KEY=A,B.
func (l *lab) command(flags string, vary ...string) string {
	var words []string
	for _, word := range strings.Fields("-scenario " + l.scenario + " " + flags) {
		words = append(words, report.ShellWord(word))
	}
	if l.freshData {
		seeds := make([]string, l.trials)
		for n := range seeds {
			seeds[n] = fmt.Sprint(l.seedOf(n))
		}
		vary = append(vary, "seed="+strings.Join(seeds, ","))
	} else {
		words = append(words, fmt.Sprintf("-seed %d -trials %d", l.seed, l.trials))
	}
	if len(vary) == 0 {
		return "starling " + strings.Join(words, " ")
	}
	return "starling sweep " + strings.Join(words, " ") + " -vary " + strings.Join(vary, " -vary ")
}

// recipe is a series' name and command, and what its runs warned of.
func recipe(name, command string, runs ...*run) string {
	var trials []*scenarios.Trial
	for _, r := range runs {
		trials = append(trials, r.trials...)
	}
	warnings, _ := results.Gather(len(trials), func(n int) []string { return trials[n].Warnings })
	return strings.Join(append([]string{"# " + name + "\n" + command}, warnings...), "\n# warning: ") + "\n"
}

func (l *lab) runRecipe(r *run) string { return recipe(r.name, l.command(r.allFlags()), r) }

func (l *lab) scanRecipe(s *scan) string {
	if s.key == "" {
		var recipes strings.Builder
		for _, r := range s.runs {
			recipes.WriteString(l.runRecipe(r))
		}
		return recipes.String()
	}
	values := make([]string, len(s.values))
	for n, value := range s.values {
		values[n] = syntax.Format(value)
	}
	return recipe(s.name, l.command(s.flags, s.key+"="+strings.Join(values, ",")), s.runs...)
}
