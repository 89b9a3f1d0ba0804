package scenarios

import (
	"math"
	"time"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/trait"
	"example.com/starling/scenarios/internal/effect"
	"example.com/starling/scenarios/internal/settings"
)

// keys is the one table of settings. key.go says what a row may hold.
var keys = withHashes(
	group("Run", 0,
		key("name", "TEXT", "title for reports and metrics (default the scenario's name)", func(s *Spec) value { return settings.Text(&s.Name) }).is(trait.Revisable),
		key("agents", "N", "number of agents (default 4)", func(s *Spec) value { return settings.Count(&s.Agents, limit.Agents) }).is(trait.Problem),
		key("dim", "D", "dimension of x", func(s *Spec) value { return settings.Count(&s.Dim, limit.Dim) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Settings.Dim, r.Setup.Dim = s.Dim, s.Dim }),
		key("rounds", "T", "rounds to run; the time horizon when not in sync", func(s *Spec) value { return settings.Count(&s.Rounds, limit.Rounds) }).is(trait.Horizon),
		key("seed", "N", "seed of every random draw (default 1)", func(s *Spec) value { return settings.Seed(&s.Seed) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Settings.Seed, r.Setup.Seed = s.Seed, s.Seed }),
		key("trials", "N", "repeats on the same problem and graph, with fresh draws", func(s *Spec) value { return settings.Count(&s.Trials, limit.Trials) }).
			or("1").into(func(s *Spec, r *run) { r.Trials = s.Trials }),
		key("target", "GAP", "stop at the first round whose gap is at most this", func(s *Spec) value { return settings.Optional(&s.Target) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Rules.Target = s.Target }),
		key("budget", "EVALUATIONS", "stop before a round that would spend more than this", func(s *Spec) value { return settings.Count(&s.Budget, math.MaxInt/2) }).
			is(trait.Horizon).into(func(s *Spec, r *run) {
			r.Rules.Budget, r.Rules.Metered = s.Budget, s.Budget > 0 && s.Exec != "" && s.Demand == nil
		}),
		key("time", "T", "stop once the simulated time reaches this", func(s *Spec) value { return settings.Amount(&s.Time) }).
			is(trait.Horizon).into(func(s *Spec, r *run) { r.Rules.Time = s.Time }),
		key("tolerance", "DISTANCE", "stop once the agents agree and have stopped moving, within this distance", func(s *Spec) value { return settings.Amount(&s.Tolerance) }).
			is(trait.Problem).when(effect.Steps).into(func(s *Spec, r *run) { r.Rules.Tolerance = s.Tolerance }),
		key("timeout", "DURATION", "stop after this much wall time, ready to resume", func(s *Spec) value { return settings.Duration(&s.Timeout, time.Millisecond, 100000*time.Hour) }).
			is(trait.Fixed|trait.Revisable),
	),
	group("Method", trait.Method|trait.Choice,
		key("algorithm", "NAME", "update law (default rgf-dgd, or newton for -demand or a formula over -data; see starling list)", func(s *Spec) value { return settings.Text(&s.Algorithm) }),
		key("method", "FILE", "Python file, or any program, with update laws of your own; its first is the default", func(s *Spec) value { return settings.Text(&s.Method) }).
			is(trait.Fixed).when(effect.External).reads(settings.AnyPath, func(s *Spec) *string { return &s.MethodSHA256 }),
		key("oracle", "NAME", "gradient estimator (default the method's own; see starling list)", func(s *Spec) value { return settings.Auto(&s.Oracle) }).when(effect.Steps),
		key("step", "SCHEDULE", "step α, a formula in k, T, d and N such as 0.5/k^0.75 (default from the problem's scale), or tune to search for one", func(s *Spec) value { return settings.Auto(&s.Step) }).when(effect.Steps),
		key("mu", "SCHEDULE", "smoothing width μ, or tune (default 1e-4; wider with -noise or one-point)", func(s *Spec) value { return settings.Auto(&s.Mu) }).when(effect.Steps, effect.Width),
		key("beta1", "SCHEDULE", "two-scale's smoothing width (default 1/sqrt(k))", func(s *Spec) value { return settings.Auto(&s.Beta1) }).
			when(effect.Steps, effect.Oracle(effect.Built, oracle.TwoScale)),
		key("beta2", "SCHEDULE", "two-scale's difference width (default 1/k^1.6)", func(s *Spec) value { return settings.Auto(&s.Beta2) }).
			when(effect.Steps, effect.Oracle(effect.Built, oracle.TwoScale)),
		key("directions", "normal|ball|ball-sphere", "law of two-scale's directions", func(s *Spec) value { return settings.Text(&s.Directions) }).
			or("normal").when(effect.Steps, effect.Oracle(effect.Drafted, oracle.TwoScale)).into(func(s *Spec, r *run) { r.Settings.Oracle.Directions = s.Directions }),
		key("variance", "V", "variance of gaussian's directions (default 1)", func(s *Spec) value { return settings.Amount(&s.Variance) }).
			when(effect.Steps, effect.Oracle(effect.Drafted, oracle.Gaussian)).into(func(s *Spec, r *run) { r.Settings.Oracle.Variance = s.Variance }),
		key("epsilon", "auto|NUMBER", "weight ε of the surplus (auto: the fastest stable value)", func(s *Spec) value { return settings.Auto(&s.Epsilon) }).when(effect.Surplus),
		key("mirror", "euclidean|entropy|pnorm:P", "mirror map", func(s *Spec) value { return settings.Text(&s.Mirror) }),
		key("query", "mixed|own", "state at which mirror descent asks the oracle", func(s *Spec) value { return settings.Text(&s.Query) }).or("mixed").when(effect.Query),
		key("rho", "NUMBER", "admm's penalty ρ, or tune (default from the problem's scale)", func(s *Spec) value { return settings.Auto(&s.Rho) }).when(effect.Parameter("rho")),
		key("local", "STEPS", "steps that dgd, admm or fedavg makes between two messages (default 1)", func(s *Spec) value { return settings.Auto(&s.Local) }).
			when(effect.Parameter("local")),
		key("participation", "SHARE", "share of the agents that fedavg draws for each cycle (default 1)", func(s *Spec) value { return settings.Auto(&s.Participation) }).
			when(effect.Parameter("participation")),
		key("gamma", "NUMBER", "choco's weight γ on its neighbours, or tune (default the share that -compress keeps)", func(s *Spec) value { return settings.Auto(&s.Gamma) }).
			when(effect.Parameter("gamma")),
		key("compress", "top:K|random:K|levels:S|none", "how choco shortens a message (default the top quarter)", func(s *Spec) value { return settings.Auto(&s.Compress) }).when(effect.Compresses),
		key("robust", "", "repair lost shares and uneven rates", func(s *Spec) value { return settings.Switch(&s.Robust) }).
			when(effect.Repair).into(func(s *Spec, r *run) { r.Robust, r.Settings.Robust = s.Robust, s.Robust }),
	),
	group("Method", trait.Method, // what a method is given, and does not choose
		key("inexact", "SCHEDULE", "error ρ added to an online method's step", func(s *Spec) value { return settings.Text(&s.Inexact) }).when(effect.Inexact),
		key("start", "zero|random|1:2:3", "starting point, projected onto the set", func(s *Spec) value { return settings.Parts(&s.Start) }).or("zero"),
	),
	group("Problem", 0,
		key("problem", "NAME", "built-in costs: synthetic, nesterov, nonconvex-sum or online-regression", func(s *Spec) value { return settings.Text(&s.Problem) }).is(trait.Problem),
		key("rows", "N", "rows for each agent in a synthetic problem (default 20)", func(s *Spec) value { return settings.Count(&s.Rows, limit.Rounds) }).
			is(trait.Problem).or("20").when(effect.Problem("synthetic", "only generated data use it")),
		key("support", "N", "non-zeros in online-regression's target (default d/2)", func(s *Spec) value { return settings.Count(&s.Support, limit.Dim) }).
			is(trait.Problem).when(effect.Problem("online-regression", "only the online-regression problem uses it")),
		key("set", "none|ball:R|box:LO:HI|simplex", "feasible set", func(s *Spec) value { return settings.Text(&s.Set) }).is(trait.Problem).or("none"),
		key("l1", "WEIGHT", "add l1·‖x‖₁ to each agent's cost", func(s *Spec) value { return settings.Amount(&s.L1) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Setup.L1 = s.L1 }),
		key("l2", "WEIGHT", "add (l2/2)·‖x‖² to each agent's cost", func(s *Spec) value { return settings.Amount(&s.L2) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Setup.L2 = s.L2 }),
		key("mask", "SCALE", "size of the privacy masks (0 except in privacy)", func(s *Spec) value { return settings.Amount(&s.Mask) }).
			is(trait.Privacy|trait.Choice).into(func(s *Spec, r *run) { r.Setup.Mask = s.Mask }),
		key("noise", "SD", "normal noise on each evaluation", func(s *Spec) value { return settings.Amount(&s.Noise) }).
			when(effect.Values).into(func(s *Spec, r *run) { r.Settings.Oracle.Noise = s.Noise }),
		key("eavesdrop", "", "measure how well an eavesdropper recovers the gradients (on in privacy)", func(s *Spec) value { return settings.Switch(&s.Eavesdrop) }).when(effect.Audible),
		key("mask-kind", "separable|coupled", "whether the masks also hide mixed second derivatives (default separable, which does not)", func(s *Spec) value { return settings.Text(&s.MaskKind) }).
			is(trait.Privacy|trait.Choice).when(effect.With("mask")).into(func(s *Spec, r *run) { r.Setup.Coupled = s.MaskKind == "coupled" }),
		key("collude", "A:B:…", "agents who give the eavesdropper the masks that they sent and received", func(s *Spec) value { return settings.Parts(&s.Collude) }).
			is(trait.Privacy).when(effect.With("mask"), effect.Spy),
		key("clip", "C", "scale each oracle answer down to this norm", func(s *Spec) value { return settings.Amount(&s.Clip) }).
			is(trait.Privacy|trait.Choice).into(func(s *Spec, r *run) { r.Settings.Oracle.Clip = s.Clip }),
		key("dp-noise", "Z", "add normal noise of deviation Z·C to each clipped answer, for differential privacy", func(s *Spec) value { return settings.Amount(&s.DPNoise) }).
			is(trait.Privacy|trait.Choice).into(func(s *Spec, r *run) { r.Settings.Oracle.PrivacyNoise = s.DPNoise }),
		key("dp-delta", "DELTA", "the δ at which dp_epsilon is given (default 1e-5)", func(s *Spec) value { return settings.Chance(&s.DPDelta) }).
			is(trait.Privacy).or("1e-5").when(effect.With("dp-noise")),
	),
	group("Own data", trait.Problem,
		key("data", "FILE", "CSV, TSV, LIBSVM, ARFF or .xlsx, compressed or not", func(s *Spec) value { return settings.Text(&s.Data) }).
			reads(settings.AnyPath, func(s *Spec) *string { return &s.DataSHA256 }),
		key("model", "logistic|softmax|least-squares|absolute|hinge", "loss (default logistic for two classes, softmax for more in text, else least-squares)", func(s *Spec) value { return settings.Text(&s.Model) }).when(effect.Rows, effect.Features),
		key("label", "COLUMN", "column to predict, by name or number from 1 (default the last)", func(s *Spec) value { return settings.Text(&s.Label) }).when(effect.Data, effect.Label),
		key("ignore", "COLUMN", "column to leave out; may be repeated", func(s *Spec) value { return settings.List(&s.Ignore, ",") }).when(effect.Data),
		key("categorical", "COLUMN", "column of numbers to treat as categories; may be repeated", func(s *Spec) value { return settings.List(&s.Categorical, ",") }).when(effect.Data, effect.Features),
		key("missing", "refuse|drop|mean", "what to do with empty cells (default refuse)", func(s *Spec) value { return settings.Text(&s.Missing) }).when(effect.Data),
		key("test", "FILE|FRACTION", "rows to judge the model on, and not to fit", func(s *Spec) value { return settings.Text(&s.Test) }).
			when(effect.Data).reads(settings.FileOrNumber, func(s *Spec) *string { return &s.TestSHA256 }).into(func(s *Spec, r *run) { r.Tested = s.Test != "" }),
		key("standardize", "", "give each feature mean 0 and deviation 1", func(s *Spec) value { return settings.Switch(&s.Standardize) }).
			when(effect.Data, effect.Features).into(func(s *Spec, r *run) { r.RawData = s.Data != "" && !s.Standardize && !s.hasOwnCost() }),
		key("intercept", "", "add a last feature that is always 1", func(s *Spec) value { return settings.Switch(&s.Intercept) }).when(effect.Data, effect.Features),
		key("partition", "shuffle|round-robin|sorted|dirichlet:A|column:NAME", "which agent gets which rows", func(s *Spec) value { return settings.Text(&s.Partition) }).
			or("shuffle").when(effect.Data),
		key("weigh", "agents|rows", "whether each agent or each row counts the same (default agents, or rows with -cost or -curve)", func(s *Spec) value { return settings.Text(&s.Weigh) }).when(effect.Data),
		key("batch", "ROWS", "rows drawn for each oracle call (default all)", func(s *Spec) value { return settings.Count(&s.Batch, limit.Rounds) }).
			when(effect.Data, effect.Sampled, effect.Batches),
		key("stream", "", "use one row an agent each round, and measure regret", func(s *Spec) value { return settings.Switch(&s.Stream) }).when(effect.Stream),
	),
	group("Own cost", 0,
		key("cost", "EXPRESSION", "each agent's cost, a formula in x[0]…, i, N, d and k; with -data, one row's loss, in the columns too", func(s *Spec) value { return settings.Text(&s.Cost) }).is(trait.Problem),
		key("curve", "FORMULA", "prediction of -label from x[0]… and the columns of -data, to fit by least squares", func(s *Spec) value { return settings.Text(&s.Curve) }).is(trait.Problem),
		key("exec", "COMMAND", "simulator that reads a line of d numbers and prints the cost", func(s *Spec) value { return settings.Text(&s.Exec) }).is(trait.Problem),
		key("exec-dir", "DIR", "folder to run it in (default this one, or the scenario file's)", func(s *Spec) value { return settings.Text(&s.ExecDir) }).
			is(trait.Problem|trait.Revisable).when(effect.With("exec")).names(settings.AnyPath),
		key("exec-timeout", "DURATION", "longest wait for one answer (default 30s)", func(s *Spec) value { return settings.Duration(&s.ExecTimeout, time.Millisecond, 1000*time.Hour) }).
			is(trait.Revisable).or("30s").when(effect.Child),
		key("allow-exec", "", "let a command or -method from a scenario file or from NATS run", func(s *Spec) value { return settings.Switch(&s.AllowExec) }).
			is(trait.Invocation|trait.Fixed).when(effect.Command),
		key("optimum", "VALUE|local", "the least total cost f*, if you know it, or local to measure from the nearest minimum", func(s *Spec) value { return settings.OptionalOr(&s.Optimum, "local", &s.LocalOptimum) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Rules.Optimum, r.Rules.Local = s.Optimum, s.LocalOptimum && s.Optimum == nil }),
		key("demand", "TOTAL", "each agent chooses its own amount x[0], and the amounts must add up to this; with -data, a row is an agent", func(s *Spec) value { return settings.Optional(&s.Demand) }).
			is(trait.Problem).into(func(s *Spec, r *run) { r.Demand = s.Demand != nil }),
		key("lower", "A:B:…", "least value of each variable, or one for all; may be -inf. With -demand, of each agent's amount, or a column", func(s *Spec) value { return settings.Parts(&s.Lower) }).is(trait.Problem),
		key("upper", "A:B:…", "greatest value of each variable, or one for all; may be inf. With -demand, as -lower", func(s *Spec) value { return settings.Parts(&s.Upper) }).is(trait.Problem),
		key("scale", "A:B:…|auto", "typical size of each variable, or auto to probe for it; the method works in x/scale", func(s *Spec) value { return settings.Parts(&s.Scale) }).
			is(trait.Problem).when(effect.OwnCost("it is for your own cost; data have -standardize")),
		key("on-failure", "stop|retry:N|skip", "what to do when the cost gives no number (default stop)", func(s *Spec) value { return settings.Text(&s.OnFailure) }).
			is(trait.Problem).when(effect.OwnCost("only your own cost can fail")),
	),
	group("Graph", 0,
		key("graph", "NAME|FILE", "a generated graph (default ring; see starling list), or an edge list, an adjacency matrix or list, GraphML, GML, DOT, Pajek or Matrix Market", func(s *Spec) value { return settings.Text(&s.Graph) }).
			when(effect.NoContacts).reads(settings.GraphFile, func(s *Spec) *string { return &s.GraphSHA256 }),
		key("directed", "", "read \"a b\" in an edge list as: a sends to b", func(s *Spec) value { return settings.Switch(&s.Directed) }).when(effect.EdgeList),
		key("largest-component", "", "keep only the largest connected part", func(s *Spec) value { return settings.Switch(&s.LargestComponent) }),
		key("weights", "metropolis|uniform|optimal|FILE", "mixing weights (default metropolis, or uniform if directed)", func(s *Spec) value { return settings.Text(&s.Weights) }).
			is(trait.Choice).when(effect.Weights, effect.NoContacts).reads(settings.WeightsFile, func(s *Spec) *string { return &s.WeightsSHA256 }),
		key("switching", "none|halves|bernoulli:P|matching|one-peer", "which links are on in each round", func(s *Spec) value { return settings.Text(&s.Switching) }).when(effect.NoContacts).or("none"),
		key("contacts", "FILE", "a trace of lines \"time i j\", which gives the agents and each round's links", func(s *Spec) value { return settings.Text(&s.Contacts) }).
			reads(settings.AnyPath, func(s *Spec) *string { return &s.ContactsSHA256 }),
		key("slot", "TIME", "how much of the trace's time makes a round (default the shortest between two contacts)", func(s *Spec) value { return settings.Amount(&s.Slot) }).
			when(effect.With("contacts")),
	),
	group("Time and faults", 0,
		key("mode", "sync|barrier|bounded:S|async|realtime", "who waits: nobody in common rounds, all for the slowest, each for news at most S rounds old, or nobody on own clocks, virtual or real", func(s *Spec) value { return settings.Text(&s.Mode) }).is(trait.Choice).or("sync"),
		key("compute", "1|uniform:1:3|exponential:MEAN|pareto:MIN:SHAPE|samples:FILE", "time that a step takes at rate 1 (default 1 in barrier and bounded, and none in async)", func(s *Spec) value { return settings.Text(&s.Compute) }).
			when(effect.Time, effect.Virtual).reads(settings.Samples, func(s *Spec) *string { return &s.ComputeSHA256 }),
		key("compute-per", "step|evaluation", "what -compute is the time of (default step)", func(s *Spec) value { return settings.Text(&s.ComputePer) }).
			when(effect.Time, effect.Virtual, effect.Timed),
		key("bandwidth", "BITS", "bits that a link sends in a unit of time; a number takes 64", func(s *Spec) value { return settings.Amount(&s.Bandwidth) }).
			when(effect.Time).into(func(s *Spec, r *run) { r.Timing.Bandwidth = s.Bandwidth }),
		key("queue", "all|newest", "which of the messages that wait for a busy link are sent (default all)", func(s *Spec) value { return settings.Text(&s.Queue) }).
			is(trait.Choice).when(effect.With("bandwidth"), effect.Time, effect.Unheld),
		key("resend", "TIME", "wait before barrier or bounded sends a lost message again (default a step's mean time)", func(s *Spec) value { return settings.Amount(&s.Resend) }).
			is(trait.Choice).when(effect.Time, effect.Waits, effect.Drops).into(func(s *Spec, r *run) { r.Timing.Resend = s.Resend }),
		key("delay", "3|uniform:0:5|exponential:MEAN|pareto:MIN:SHAPE|samples:FILE", "delay of each message, in rounds or in the unit of -compute", func(s *Spec) value { return settings.Text(&s.Delay) }).
			reads(settings.Samples, func(s *Spec) *string { return &s.DelaySHA256 }),
		key("latency", "FILE|edge:NAME|distance|cities|none", "each link's own delay, which adds to -delay: from a matrix, the graph file's attribute or coordinates, or twelve cities", func(s *Spec) value { return settings.Text(&s.Latency) }).
			reads(settings.LatencyFile, func(s *Spec) *string { return &s.LatencySHA256 }),
		key("latency-scale", "FACTOR", "multiplies -latency: 0.5 for round trips, 0.005 for kilometres of fibre in milliseconds (default 1)", func(s *Spec) value { return settings.Optional(&s.LatencyScale) }).
			when(effect.With("latency")),
		key("loss", "P|burst:P:LENGTH", "chance that a message is lost", func(s *Spec) value { return settings.Text(&s.Loss) }),
		key("duplicate", "P", "chance that a message is sent twice", func(s *Spec) value { return settings.Chance(&s.Duplicate) }).
			into(func(s *Spec, r *run) { r.Faults.Duplicate = s.Duplicate }),
		key("link-noise", "SD", "normal noise on each number that crosses a link", func(s *Spec) value { return settings.Amount(&s.LinkNoise) }).
			into(func(s *Spec, r *run) { r.Faults.Noise = s.LinkNoise }),
		key("rates", "1:0.5:0.25", "speeds when not in sync, repeated over the agents", func(s *Spec) value { return settings.Parts(&s.Rates) }).when(effect.Speeds),
		key("crash", "AGENT:FROM[:TO]", "rounds in which an agent is down; may be repeated", func(s *Spec) value { return settings.List(&s.Crash, ",") }),
		key("available", "P[:LENGTH]", "crash each agent at random, so that it is up for this share of the time, in stretches of this mean length", func(s *Spec) value { return settings.Parts(&s.Available) }),
		key("leave", "AGENT:FROM[:TO]", "rounds in which an agent and its cost are no part of the problem; may be repeated", func(s *Spec) value { return settings.List(&s.Leave, ",") }).
			is(trait.Problem),
		key("liars", "A:B:…", "agents who send -lie in place of their messages; the results are those of the others", func(s *Spec) value { return settings.Parts(&s.Liars) }).is(trait.Problem),
		key("lie", "flip|constant:V|noise:SD|alie:Z|dissensus:E", "what the liars send (default flip)", func(s *Spec) value { return settings.Text(&s.Lie) }).or("flip").when(effect.Liars),
		key("defence", "trim:F|clip:F|drop:F|none", "how each agent guards its mix against F lying neighbours; also spelt -defense", func(s *Spec) value { return settings.Text(&s.Defence) }).is(trait.Choice),
		key("split", "FROM:TO", "rounds in which the lower and upper halves of the agents are cut apart", func(s *Spec) value { return settings.Parts(&s.Split) }),
		key("heal", "ROUND", "end all faults after this round", func(s *Spec) value { return settings.Count(&s.Heal, limit.Rounds) }).
			when(effect.Faults).into(func(s *Spec, r *run) { r.Faults.Heal = s.Heal }),
		key("tick", "DURATION", "length of a round in realtime (default 1ms)", func(s *Spec) value { return settings.Duration(&s.Tick, time.Microsecond, time.Second) }).
			or("1ms").when(effect.Realtime).into(func(s *Spec, r *run) { r.Tick = s.Tick }),
	),
	group("Output", 0,
		key("out", "DIR", "folder for the results (default a new one under runs/)", func(s *Spec) value { return settings.Text(&s.Command.Out) }).
			is(trait.Invocation|trait.Fixed).names(settings.AnyPath),
		key("json", "", "print summary.json and nothing else", func(s *Spec) value { return settings.Switch(&s.Command.JSON) }).
			is(trait.Invocation|trait.Fixed),
		key("every", "ROUNDS", "rounds between samples (default about 200 samples, denser early)", func(s *Spec) value { return settings.Count(&s.Every, limit.Rounds) }).
			into(func(s *Spec, r *run) { r.Rules.Every = s.Every }),
		key("export", "", "write the mixing weights and synthetic data too, so that others can rebuild the problem", func(s *Spec) value { return settings.Switch(&s.Export) }).is(trait.Fixed),
		key("checkpoint", "DURATION", "wall time between checkpoints (default 4s)", func(s *Spec) value { return settings.Duration(&s.Command.Checkpoint, time.Millisecond, 1000*time.Hour) }).
			is(trait.Invocation|trait.Fixed),
	),
	group("Sweep", trait.Fixed,
		key("vary", "KEY=A,B,C", "values of one setting to combine with the others', or ranges such as 0..8, 0..1/0.25 and 1..64*2; may be repeated", func(s *Spec) value { return settings.List(&s.Command.Vary, "\n") }),
		key("over", "KEY=A..B", "the setting and range that starling limit searches, such as delay=0..64 or mode=bounded:0..16", func(s *Spec) value { return settings.Text(&s.Command.Over) }),
	),
	group("Watching", trait.Invocation|trait.Fixed,
		key("listen", "ADDRESS|off", "where to serve the live page and /metrics (default 127.0.0.1:2112)", func(s *Spec) value { return settings.Text(&s.Command.Listen) }),
		key("pace", "auto|0|DURATION", "spread the run over this long (auto: two minutes if someone is watching)", func(s *Spec) value { return settings.Text(&s.Command.Pace) }),
		key("watch", "", "pace the run, and keep serving until Ctrl-C", func(s *Spec) value { return settings.Switch(&s.Command.Watch) }),
	),
	group("Cluster", trait.Invocation|trait.Fixed,
		key("nats", "URL", "hand the work to workers on this NATS server", func(s *Spec) value { return settings.Text(&s.Command.NATS) }),
		key("nats-creds", "FILE", "NATS credentials file", func(s *Spec) value { return settings.Text(&s.Command.NATSCreds) }).names(settings.AnyPath),
		key("nats-ca", "FILE", "certificate of the authority that signed the server's", func(s *Spec) value { return settings.Text(&s.Command.NATSCA) }).names(settings.AnyPath),
		key("nats-cert", "FILE", "client certificate, for a server that asks for one", func(s *Spec) value { return settings.Text(&s.Command.NATSCert) }).names(settings.AnyPath),
		key("nats-key", "FILE", "private key of the client certificate", func(s *Spec) value { return settings.Text(&s.Command.NATSKey) }).names(settings.AnyPath),
		key("nats-wait", "DURATION", "how long to wait for workers, or for a server that has gone (default 10s)", func(s *Spec) value {
			return settings.Duration(&s.Command.NATSWait, 100*time.Millisecond, 1000*time.Hour)
		}),
		key("workers", "COUNT", "split one run's agents among this many workers", func(s *Spec) value { return settings.Count(&s.Command.Workers, 1024) }),
	),
	group("", trait.Fixed,
		key("default-step", "SCHEDULE", "the step that the program chose, which it may shorten", func(s *Spec) value { return settings.Text(&s.defaultStep) }),
		key("probe-calls", "COUNT", "evaluations that choosing the stored scale or step took", func(s *Spec) value { return settings.Count(&s.probeCalls, math.MaxInt/2) }),
	),
)
