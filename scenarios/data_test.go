package scenarios_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/limit"
)

func TestPenguins(t *testing.T) {
	flags := "-label species -data " + publicData(t, "penguins.csv")
	if err := refusal(flags); err == nil || !mentions(err.Error(), "11 rows", "-missing") {
		t.Errorf("got %v", err)
	}
	r := run(t, flags+" -missing drop -standardize -l2 0.01 -algorithm tracking -rounds 100")
	if !mentions(r.DataRead, "333 rows × 9 features", "3 classes") || r.Spec.Model != "softmax" || r.Spec.Dim != 27 ||
		!warns(r.Warnings, "left out 11 rows") || !(r.Accuracy > 0.97) || !(r.Gap > 0 && r.Gap < 0.1) {
		t.Errorf("read %s as %s, with accuracy %g, gap %g and %q", r.DataRead, r.Spec.Model, r.Accuracy, r.Gap, r.Warnings)
	}
}

func TestWholeNumberLabelsGetAWarning(t *testing.T) {
	flags := "-rounds 1 -l2 1 -data " + writeFile(t, "seeds.csv", strings.Repeat("0.5,1\n1.5,2\n2.5,3\n", 2))
	for extra, want := range map[string]string{"": "least-squares true", " -model least-squares": "least-squares false", " -model softmax": "softmax false", " -categorical 2": "softmax false"} {
		if r := run(t, flags+extra); fmt.Sprint(r.Spec.Model, " ", warns(r.Warnings, "-model softmax")) != want {
			t.Errorf("%q: %s with %q, want %s", extra, r.Spec.Model, r.Warnings, want)
		}
	}
}

func TestQuotedCellsAndRTables(t *testing.T) {
	for text, want := range map[string]string{
		"'young','low','yes'\n'old','high','no'\n'young','high','yes'\n'old','low','no'\n'old','low','yes'\n'young','high','no'\n": `6 rows × 4 features; the label is column 3; class "yes" is +1`,
		"\"a\" \"b\" \"y\"\n\"1\" 0.5 1.2 2.1\n\"2\" -1.1 0.3 -0.4\n\"3\" 2.2 -0.7 1.9\n\"4\" 0.1 0.9 1.3\n":                       `4 rows × 2 features; the label is column 4 ("y")`,
	} {
		if got := run(t, "-rounds 1 -data "+writeFile(t, "rows", text)).DataRead; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// bzip2, xz and XlsxWriter made these from the CSV file.
func TestPackedDataAndWorkbooksGiveTheSameBits(t *testing.T) {
	const flags = "-rounds 5 -l2 0.1 -standardize -data testdata/pets."
	want := run(t, flags+"csv")
	for _, ending := range []string{"csv.bz2", "csv.xz", "xlsx"} {
		if got := run(t, flags+ending); !sameBits(got.X, want.X) || got.DataRead != want.DataRead || fmt.Sprint(got.Model) != fmt.Sprint(want.Model) {
			t.Errorf("%s: got %s and %v, want %s and %v", ending, got.DataRead, got.Model, want.DataRead, want.Model)
		}
	}
}

func TestSitesByAgentsAndByRows(t *testing.T) {
	flags := "-partition column:site -model least-squares -algorithm tracking -rounds 500 -data " +
		writeFile(t, "sites.csv", "site,one,y\nA,1,1\nA,1,0\nA,1,2\nA,1,1.5\nA,1,0.5\nB,1,10\n")
	for weigh, want := range map[string]float64{"agents": 5.5, "rows": 2.5} {
		r := run(t, flags+" -weigh "+weigh)
		if math.Abs(r.X[0]-want) > 1e-6 || !slices.Equal(r.Rows, []int{5, 1}) || warns(r.Warnings, "from 1 to 5 rows", "-weigh rows") != (weigh == "agents") {
			t.Errorf("by %s: x = %v with rows %v and %q", weigh, r.X, r.Rows, r.Warnings)
		}
	}
}

func TestWeighedRowsHaveOneOptimumHoweverTheyAreSplit(t *testing.T) {
	for _, model := range []string{"-model softmax", "-label size", "-label colour -model hinge"} {
		flags := "-data testdata/pets.csv -standardize -intercept -l2 0.05 -rounds 1 -weigh rows " + model
		even := run(t, flags+" -weigh agents -agents 5").Optimum / 5 // 6 rows each
		for _, split := range []string{"-agents 4", "-agents 7 -partition dirichlet:0.2", "-agents 11 -partition sorted"} {
			if r := run(t, flags+" "+split); !(math.Abs(r.Optimum/float64(r.Agents)-even) < 1e-8) {
				t.Errorf("%s %s: %g an agent, want %g", model, split, r.Optimum/float64(r.Agents), even)
			}
		}
	}
}

func TestTestRowsChangeNothingElse(t *testing.T) {
	content, err := os.ReadFile("testdata/pets.csv")
	if err != nil {
		t.Fatal(err)
	}
	outliers := writeFile(t, "test.csv", strings.SplitAfter(string(content), "\n")[0]+"Oslo,red,1000,,cat\neast,,-50,1,owl\n")
	for _, method := range []string{"-algorithm tracking", "-stream", "-batch 2 -mode async", "-step tune"} {
		flags := "-data testdata/pets.csv -standardize -intercept -missing mean -l2 0.1 -rounds 30 " + method
		plain, tested := run(t, flags), run(t, flags+" -test "+outliers)
		if !sameBits(fingerprint(plain), fingerprint(tested)) || !math.IsNaN(plain.TestAccuracy) || math.IsNaN(tested.TestAccuracy) || !math.IsNaN(tested.TestRMSE) {
			t.Errorf("%s: x = %v and %v, test accuracy %g and %g", method, plain.X, tested.X, plain.TestAccuracy, tested.TestAccuracy)
		}
		if same := run(t, flags+" -test testdata/pets.csv"); same.TestAccuracy != same.Accuracy || !warns(same.Warnings, "same as the data") {
			t.Errorf("%s on its own rows: %g and %g, with %q", method, same.TestAccuracy, same.Accuracy, same.Warnings)
		}
	}
}

// Sparse columns are scaled but not centred, and one that is left out shifts those after it.
func TestTheModelOfSparseRowsGoesByTheirIndices(t *testing.T) {
	r := run(t, "-ignore 2 -standardize -intercept -agents 2 -algorithm tracking -oracle gradient -rounds 2000 -data "+
		writeFile(t, "rows", "21 1:10 2:5\n41 1:20\n0.5 3:0.5\n-1 3:2\n13 4:4\n7 2:1 4:2\n1\n1 5:1\n"))
	var columns []int
	var weights []float64
	for _, c := range r.Model {
		columns, weights = append(columns, c.Column), append(weights, c.Weight)
	}
	if !slices.Equal(columns, []int{1, 3, 4, 5, -1}) || !floats.EqualApprox(weights, []float64{2, -1, 3, 0, 1}, 1e-6) {
		t.Errorf("got %v", r.Model)
	}
}

func TestDataFlagRefusals(t *testing.T) {
	const pets = "-data testdata/pets.csv "
	const features = 20_000
	var wide strings.Builder
	for s := range features {
		fmt.Fprintf(&wide, " %d:1", s+1)
	}
	denseTest := fmt.Sprint("-agents 2 -data ", writeFile(t, "train", "1"+wide.String()+"\n2"+wide.String()),
		" -test ", writeFile(t, "test", strings.Repeat("1 1:1\n", limit.DenseCells/features+1)))
	for flags, want := range map[string]string{
		pets + "-test 1":                    "between 0 and 1",
		pets + "-test 20%":                  "such as 0.2",
		pets + "-test absent.csv":           "absent.csv",
		pets + "-missing men":               `"mean"`,
		pets + "-weigh row":                 `"rows"`,
		pets + "-model logistic":            "-model softmax",
		pets + "-model least-squares":       "not a number",
		pets + "-batch 2 -stream":           "keep one",
		"-problem synthetic -model softmax": "-data",
		denseTest:                           "past the limit",
		"-model softmax -data " + writeFile(t, "wide", "1 2000000:1\n2 1:1\n3 1:1\n"): "past the limit",
	} {
		if err := refusal(flags); err == nil || !mentions(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", flags, err, want)
		}
	}
	for batch, want := range map[string]bool{"7": false, "8": true} {
		if r := run(t, pets+"-rounds 1 -l2 1 -batch "+batch); warns(r.Warnings, "-batch has no effect") != want {
			t.Errorf("-batch %s of 8 rows: %q", batch, r.Warnings)
		}
	}
	r := run(t, "-scenario delay -rounds 1 -test 0.2 -missing drop -weigh rows -categorical 1")
	for _, flag := range []string{"-test", "-missing", "-weigh", "-categorical"} {
		if !warns(r.Warnings, flag+" has no effect") {
			t.Errorf("nothing of %s in %q", flag, r.Warnings)
		}
	}
}
