package watch

import "example.com/starling/scenarios"

// mark is a sign on some of the agents in their picture.
type mark struct {
	// Name is what pointing at such an agent says.
	Name string `json:"name"`
	// Path is the sign as an SVG path, in which the agent is a circle of radius 1 about the origin.
	Path   string `json:"path"`
	Colour string `json:"colour"`
	// Absent agents are drawn with no colour and no links.
	Absent bool  `json:"absent"`
	Agents []int `json:"agents"`

	legend string
	holds  func(plan *scenarios.Plan, p *portrait, agent int) bool
}

// marks are drawn in this order. A new kind needs only a row.
var marks = []mark{
	{
		Name: "slow", Path: "M1.3 0A1.3 1.3 0 0 0-1.3 0A1.3 1.3 0 0 0 1.3 0", Colour: "#e67e00",
		legend: "An orange ring marks each agent with under half the median pace",
		holds:  func(_ *scenarios.Plan, p *portrait, agent int) bool { return p.paces != nil && p.paces[agent] < p.slow },
	},
	{
		Name: "liar", Path: "M0-1.4L1.4 0L0 1.4L-1.4 0Z", Colour: "#8e24aa",
		legend: "A purple diamond marks each liar",
		holds:  func(plan *scenarios.Plan, _ *portrait, agent int) bool { return plan.Faults().Lies(agent) },
	},
	{
		Name: "away", Path: "M-1.1 1.1L1.1-1.1", Colour: "#5b6470", Absent: true,
		legend: "A grey stroke marks each agent that has left or has yet to join",
		holds: func(plan *scenarios.Plan, p *portrait, agent int) bool {
			return plan.Faults().Away(agent, max(1, p.round))
		},
	},
	{
		Name: "down", Path: "M-.85-.85L.85.85M-.85.85L.85-.85", Colour: "#e11d1d",
		legend: "A red cross marks each crashed agent",
		holds:  func(plan *scenarios.Plan, p *portrait, agent int) bool { return plan.DownAt(agent, p.clock) },
	},
}

// marksOf lists the marks that some agent bears.
func marksOf(plan *scenarios.Plan, p *portrait, agents int) (borne []mark) {
	for _, m := range marks {
		for agent := range agents {
			if m.holds(plan, p, agent) {
				m.Agents = append(m.Agents, agent)
			}
		}
		if m.Agents != nil {
			borne = append(borne, m)
		}
	}
	return borne
}
