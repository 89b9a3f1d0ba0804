package syntax

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	longestCompared = 64
	mostListed      = 24
)

// Nearest returns the name closest to a misspelt one, or "" if there are no names.
func Nearest(misspelt string, names []string) string {
	misspelt = strings.ToLower(clip(misspelt))
	nearest, least := "", 0
	for _, name := range names {
		lower := strings.ToLower(clip(name))
		distance := 2 * levenshtein.ComputeDistance(misspelt, lower)
		if distance > 0 && len(misspelt) >= 3 && strings.HasPrefix(lower, misspelt) {
			distance = min(distance, 3) // an abbreviation ranks between one slip and two
		}
		if nearest == "" || distance < least {
			nearest, least = name, distance
		}
	}
	return nearest
}

// Unknown reports that name is no known kind of thing, with the nearest name and, if few, all of them.
func Unknown(kind, name string, names []string) error {
	message := fmt.Sprintf("unknown %s %q", kind, clip(name))
	if len(names) > 0 {
		message += fmt.Sprintf("; did you mean %q?", Nearest(name, names))
	}
	if len(names) > 1 && len(names) <= mostListed {
		message += " (choices: " + strings.Join(names, ", ") + ")"
	}
	return fmt.Errorf("%s", message)
}

func clip(text string) string {
	if len(text) > longestCompared {
		return strings.ToValidUTF8(text[:longestCompared], "")
	}
	return text
}

// Respelt is the name of the setting that has this for its second spelling, or else the name itself.
func Respelt(name string) string {
	if name == "defense" {
		return "defence"
	}
	return name
}
