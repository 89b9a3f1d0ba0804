package results

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"example.com/starling/internal/quantity"
	"example.com/starling/scenarios"
)

func TestEveryResultHasOneRow(t *testing.T) {
	var fields, rows, names []string
	for _, f := range reflect.VisibleFields(reflect.TypeFor[scenarios.Outcome]()) {
		if !f.Anonymous && f.Name != "Status" {
			fields = append(fields, f.Name)
		}
	}
	for _, f := range OutcomeFields {
		rows, names = append(rows, f.Field), append(names, f.Name)
	}
	slices.Sort(fields)
	slices.Sort(rows)
	if !slices.Equal(fields, rows) || len(rows) != quantity.Rows() {
		t.Errorf("an outcome has the fields\n%v\nand of the table's %d rows these fit\n%v", fields, quantity.Rows(), rows)
	}
	if slices.Sort(names); len(slices.Compact(slices.Clone(names))) != len(names) {
		t.Errorf("a name is repeated among %v", names)
	}
}

func TestRunReadsBackAsWritten(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	spec, err := scenarios.Parse([]byte("{problem: synthetic, dim: 2, rounds: 9, trials: 2, mode: barrier, compute: 'uniform:1:3', delay: 1}"), "test.yaml")
	must(err)
	written, err := scenarios.Run(t.Context(), spec)
	must(err)
	dir, nodes := t.TempDir(), []string{"=1+1", "'b", "c,d", "-4"}
	must(os.WriteFile(filepath.Join(dir, ScenarioFile), written.Spec.YAML(), 0o666))
	must(WriteRun(dir, written, nodes))
	read, err := ReadRun(dir)
	must(err)
	text := func(r *scenarios.Result) string { // in which NaN equals itself
		all := fmt.Sprint(r.Outcome, r.Agents, r.Links, r.Version)
		for _, trial := range r.Trials {
			trial.Estimates = nil
			all += fmt.Sprint(*trial)
		}
		return all
	}
	if text(read) != text(written) || len(read.Trials[0].Timeline) == 0 {
		t.Errorf("read\n%s\nwritten\n%s", text(read), text(written))
	}
	if names := AgentNames(dir, len(nodes)); !slices.Equal(names, nodes) {
		t.Errorf("the agents are named %q", names)
	}
}

func TestAStudyWithNothingInItIsDamaged(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{SummaryFile: {Data: []byte(`{"format": 1}`)}, ScenarioFile: {Data: []byte("dim: 1")}, "cells/0/a": {}}); err != nil {
		t.Fatal(err)
	}
	_, asSweep := Read(dir)
	_, asLimits := ReadLimits(dir)
	if text := fmt.Sprint(asSweep, asLimits); strings.Count(text, "is damaged") != 2 {
		t.Error(text)
	}
}
