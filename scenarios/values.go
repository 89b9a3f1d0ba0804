package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/starling/internal/syntax"
)

// value reads and writes one field of a Spec as text. The zero value's text is empty, and empty text sets it.
type value interface {
	set(text string) error
	get() string
}

type textValue struct{ field *string }

func (v textValue) get() string { return *v.field }

func (v textValue) set(text string) error {
	*v.field = text
	return nil
}

// autoValue is text for which "auto" asks for the default.
type autoValue struct{ textValue }

func (v autoValue) set(text string) error {
	if text == "auto" {
		text = ""
	}
	return v.textValue.set(text)
}

type listValue struct {
	field     *[]string
	separator string
}

func (v listValue) get() string { return strings.Join(*v.field, v.separator) }

func (v listValue) set(text string) error {
	items := strings.Split(text, v.separator)
	for n := range items {
		items[n] = strings.TrimSpace(items[n])
	}
	*v.field = slices.DeleteFunc(items, func(item string) bool { return item == "" })
	return nil
}

type countValue struct {
	field *int
	most  int
}

func (v countValue) get() string {
	if *v.field == 0 {
		return ""
	}
	return strconv.Itoa(*v.field)
}

func (v countValue) set(text string) error {
	if text == "" {
		*v.field = 0
		return nil
	}
	number, err := syntax.Number(text)
	switch {
	case err != nil || number != math.Trunc(number) || number < 1:
		return fmt.Errorf("%q is not a whole number from 1 up, such as 20000 or 2e4", text)
	case number > float64(v.most):
		return fmt.Errorf("%s is past the limit of %d", text, v.most)
	}
	*v.field = int(number)
	return nil
}

type seedValue struct{ field *uint64 }

func (v seedValue) get() string { return strconv.FormatUint(*v.field, 10) }

func (v seedValue) set(text string) error {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return fmt.Errorf("%q is not a whole number from 0 to 2⁶⁴ − 1", text)
	}
	*v.field = seed
	return nil
}

// amountValue is a number from 0 to most.
type amountValue struct {
	field *float64
	most  float64
}

func (v amountValue) get() string {
	if *v.field == 0 {
		return ""
	}
	return syntax.Format(*v.field)
}

func (v amountValue) set(text string) error {
	if text == "" {
		text = "0"
	}
	number, err := syntax.Number(text)
	if err != nil {
		return err
	}
	if number < 0 || number > v.most {
		return fmt.Errorf("%s is out of range; give a number from 0 to %g", text, v.most)
	}
	*v.field = number
	return nil
}

type optionalValue struct{ field **float64 }

func (v optionalValue) get() string {
	if *v.field == nil {
		return ""
	}
	return syntax.Format(**v.field)
}

func (v optionalValue) set(text string) error {
	if text == "" {
		*v.field = nil
		return nil
	}
	number, err := syntax.Number(text)
	if err == nil {
		*v.field = &number
	}
	return err
}

type switchValue struct{ field *bool }

func (v switchValue) get() string {
	if *v.field {
		return "true"
	}
	return ""
}

func (v switchValue) set(text string) error {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		*v.field = true
	case "false", "no", "off", "0", "":
		*v.field = false
	default:
		return fmt.Errorf("%q is neither true nor false", text)
	}
	return nil
}

type durationValue struct {
	field       *time.Duration
	least, most time.Duration
}

func (v durationValue) get() string {
	if *v.field == 0 {
		return ""
	}
	return v.field.String()
}

func (v durationValue) set(text string) error {
	if text == "" {
		*v.field = 0
		return nil
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration < v.least || duration > v.most {
		return fmt.Errorf("%q is not a length of time from %v to %v with its unit, such as 500ms or 2s", text, v.least, v.most)
	}
	*v.field = duration
	return nil
}
