package results

import (
	"errors"
	"strconv"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

func writeTimeline(path string, r *scenarios.Result) error {
	return WriteCSV(path, func(add func(...string)) {
		add("trial", "kind", "agent", "sender", "round", "start", "end")
		for _, trial := range r.Trials {
			for _, s := range trial.Timeline {
				add(strconv.Itoa(trial.Number), string(s.Kind), strconv.Itoa(s.Agent), strconv.Itoa(s.Sender), strconv.Itoa(s.Round), Number(s.Start), Number(s.End))
			}
		}
	})
}

func readTimeline(path string, r *scenarios.Result) error {
	var agent, sender, round, start, end float64
	columns := []column{{"agent", &agent}, {"sender", &sender}, {"round", &round}, {"start", &start}, {"end", &end}}
	return readByTrial(path, "kind", r.Trials, columns, func(trial *scenarios.Trial, cells []string) error {
		if !isCount(agent) || !isCount(sender) || !isCount(round) || max(agent, sender) >= float64(r.Agents) {
			return errors.New("the run has no such agent, sender or round")
		}
		span := actor.Span{Kind: actor.SpanKind(cells[1]), Agent: int(agent), Sender: int(sender), Round: int(round), Start: start, End: end}
		trial.Timeline = append(trial.Timeline, span)
		return nil
	})
}
