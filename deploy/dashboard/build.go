package main

import (
	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/prometheus"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
)

var datasource = common.DataSourceRef{Type: new("prometheus"), Uid: new("starling-prometheus")}

type kind int

const (
	curves kind = iota
	logCurves
	// figure is each run's latest value, which stays after the run has ended.
	figure
	// names is the legends of the series in the time range.
	names
)

type panel struct {
	title string
	// reading is a sentence on how to read it.
	reading string
	kind    kind
	width   uint32
	unit    string
	queries []query
}

// mostPoints keeps a step of 1 s for up to an hour. A longer one can miss a run's final figures, which last for one scrape.
const mostPoints = 3600

func (p panel) targets() (targets []cog.Builder[variants.Dataquery]) {
	for n, q := range p.queries {
		if p.kind == logCurves {
			q.expression = clamped(q.expression)
		}
		targets = append(targets, prometheus.NewDataqueryBuilder().RefId(string(rune('A'+n))).Datasource(datasource).
			Expr(q.expression).LegendFormat(q.legend()).Range())
	}
	return targets
}

func (p panel) build(id uint32) cog.Builder[dashboard.Panel] {
	if p.kind == figure || p.kind == names {
		return p.stat(id)
	}
	scale := common.NewScaleDistributionConfigBuilder().Type(common.ScaleDistributionLinear)
	if p.kind == logCurves {
		scale.Type(common.ScaleDistributionLog).Log(10)
	}
	builder := timeseries.NewPanelBuilder().
		Id(id).Title(p.title).Description(p.reading).Unit(p.unit).Span(p.width).Height(9).
		Datasource(datasource).Targets(p.targets()).MaxDataPoints(mostPoints).
		ScaleDistribution(scale).LineWidth(2).ShowPoints(common.VisibilityModeAuto).
		ColorScheme(dashboard.NewFieldColorBuilder().Mode(dashboard.FieldColorModeIdPaletteClassic)).
		Legend(common.NewVizLegendOptionsBuilder().ShowLegend(true).DisplayMode(common.LegendDisplayModeList).
			Placement(common.LegendPlacementBottom).Calcs([]string{"lastNotNull"})).
		Tooltip(common.NewVizTooltipOptionsBuilder().Mode(common.TooltipDisplayModeMulti).Sort(common.SortOrderNone))
	if p.kind == logCurves {
		builder.AxisLabel("clamped to " + logFloor + " … " + logCeiling)
	}
	if p.unit == scientific {
		builder.Decimals(2)
	}
	return builder
}

func (p panel) stat(id uint32) *stat.PanelBuilder {
	text := common.BigValueTextModeValueAndName
	if p.kind == names {
		text = common.BigValueTextModeName
	}
	return stat.NewPanelBuilder().
		Id(id).Title(p.title).Description(p.reading).Unit(p.unit).Span(p.width).Height(5).
		Datasource(datasource).Targets(p.targets()).MaxDataPoints(mostPoints).
		NoValue("no run").TextMode(text).GraphMode(common.BigValueGraphModeNone).ColorMode(common.BigValueColorModeNone).
		Orientation(common.VizOrientationHorizontal).
		ReduceOptions(common.NewReduceDataOptionsBuilder().Calcs([]string{"lastNotNull"}))
}
