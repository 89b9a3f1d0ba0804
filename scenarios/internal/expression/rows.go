package expression

import "github.com/expr-lang/expr/ast"

// blockRows is enough rows to pay for the calls, and few enough for a formula's buffers to stay in the fastest cache.
const blockRows = 512

// blockCode evaluates a part of a formula for each row of the frame's block. The caller must not change the result.
type blockCode func(*Frame) []float64

// buffered gives a part of a formula a buffer of its own to fill.
func (c *compiler) buffered(fill func(f *Frame, results []float64)) blockCode {
	buffer := c.bufferCount
	c.bufferCount++
	return func(f *Frame) []float64 {
		if len(f.buffers[buffer]) < f.count {
			f.buffers[buffer] = make([]float64, f.count)
		}
		results := f.buffers[buffer][:f.count]
		fill(f, results)
		return results
	}
}

// orRepeated is a node's block code or, if that is nil, its one value in every row. The first block is the longest, so it is filled once.
func (c *compiler) orRepeated(byRow blockCode, node ast.Node) blockCode {
	if byRow != nil {
		return byRow
	}
	one := c.compile(node)
	return c.buffered(func(f *Frame, results []float64) {
		if f.first == 0 {
			same := one(f)
			for n := range results {
				results[n] = same
			}
		}
	})
}

func (c *compiler) block(node ast.Node) blockCode { return c.orRepeated(c.byRow(node), node) }

// byRow is nil for what does not depend on the row.
func (c *compiler) byRow(node ast.Node) blockCode {
	if op, a, b := asOperation(node); op.one != nil {
		left, right := c.byRow(a), c.byRow(b)
		if left == nil && right == nil {
			return nil
		} else if right == nil && op.same != nil {
			op.many = op.same
		}
		left, right = c.orRepeated(left, a), c.orRepeated(right, b)
		return c.buffered(func(f *Frame, results []float64) { op.each(results, left(f), right(f)) })
	}
	readsRow := func(part ast.Node) bool {
		name, ok := part.(*ast.IdentifierNode)
		return ok && c.blocks[name.Value] != nil
	}
	if ast.Find(node, readsRow) == nil {
		return nil
	}
	if name, arguments := asCall(node); functions[name] != nil {
		apply, argument := functions[name], c.block(arguments[0])
		if many := ofBlocks[name]; many != nil {
			return c.buffered(func(f *Frame, results []float64) { many(results, argument(f)) })
		}
		return c.buffered(func(f *Frame, results []float64) {
			for n, v := range argument(f) {
				results[n] = apply(v)
			}
		})
	}
	switch n := node.(type) {
	case *ast.IdentifierNode:
		return c.blocks[n.Value]
	case *ast.VariableDeclaratorNode:
		value := c.block(n.Value)
		held := c.bufferCount
		c.bufferCount++
		c.blocks[n.Name] = func(f *Frame) []float64 { return f.buffers[held] }
		defer delete(c.blocks, n.Name)
		body := c.block(n.Expr)
		return func(f *Frame) []float64 {
			f.buffers[held] = value(f)
			return body(f)
		}
	case *ast.ConditionalNode:
		condition, yes, no := c.block(n.Cond), c.block(n.Exp1), c.block(n.Exp2)
		return c.buffered(func(f *Frame, results []float64) {
			copy(results, no(f))
			ifTrue := yes(f)
			for row, holds := range condition(f) {
				if holds != 0 {
					results[row] = ifTrue[row]
				}
			}
		})
	}
	c.unable = true
	return nil
}

// Each passes visit the values of so many rows, a block at a time. columns are those of Formula.Columns, in that order.
func (f *Frame) Each(k int, x []float64, columns [][]float64, rows int, visit func(first int, values []float64)) error {
	f.begin(k, x)
	f.columns = columns
	inBlocks := f.many != nil
	for f.first = 0; f.first < rows; f.first += blockRows {
		f.count = min(blockRows, rows-f.first)
		if inBlocks {
			if values := f.many(f); !f.gaveUp {
				visit(f.first, values)
				continue
			}
			inBlocks = false // the fault may lie in a branch that no row takes
		}
		f.rowValues = f.rowValues[:0]
		for row := f.first; row < f.first+f.count; row++ {
			for n, column := range columns {
				f.slots[len(f.variables)-len(columns)+n] = column[row]
			}
			value, err := f.At(k, x)
			if err != nil {
				return err
			}
			f.rowValues = append(f.rowValues, value)
		}
		visit(f.first, f.rowValues)
	}
	return nil
}
