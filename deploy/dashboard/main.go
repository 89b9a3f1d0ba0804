// Dashboard prints starling's Grafana dashboard as JSON. To update the committed copy:
//
//	go run ./deploy/dashboard > deploy/grafana/dashboards/starling.json
package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

func main() {
	content, err := generate()
	if err == nil {
		_, err = os.Stdout.Write(content)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func generate() ([]byte, error) {
	//nolint:staticcheck // The classic format is the one that older Grafanas read too.
	builder := dashboard.NewDashboardBuilder("starling").
		Uid("starling").
		Description("A run or sweep of starling, as it goes.").
		Time("now-5m", "now").
		Refresh("2s").
		Timepicker(dashboard.NewTimePickerBuilder().RefreshIntervals([]string{"1s", "2s", "5s", "30s"})).
		Tooltip(dashboard.DashboardCursorSyncCrosshair)
	for n, p := range panels {
		builder.WithPanel(p.build(uint32(n + 1)))
	}
	built, err := builder.Build()
	if err != nil {
		return nil, err
	}
	content, err := json.MarshalIndent(built, "", "  ")
	return append(content, '\n'), err
}
