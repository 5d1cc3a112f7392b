package reflecting

// A template finds no methods on a twin, and a box in every interface. So its parse tree is rewritten:
//
//	.A.B            (_member (_member . "A").A "B").B | _open
//	.A.Scale 2      _invoke (_member . "A").A "Scale" 2 | _open
//	printf "%v" $x  printf "%v" (_operand $x) | _open
//	{{$x}}          {{$x | _open | _printed}}

import (
	"slices"
	"strconv"
	"strings"
	"text/template/parse"
)

// A rewriter rewrites parse trees in place.
type rewriter struct {
	tree    *parse.Tree
	origins []origin
}

func (r *rewriter) rewrite(tree *parse.Tree) {
	if tree != nil {
		r.tree = tree
		r.list(tree.Root)
	}
}

// note records that an error which quotes node should quote text, and blame the given method, if any.
func (r *rewriter) note(node parse.Node, text, method string) {
	r.origins = append(r.origins, origin{r.tree, node, text, method})
}

func (r *rewriter) list(list *parse.ListNode) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		switch node := node.(type) {
		case *parse.ActionNode:
			r.action(node.Pipe)
		case *parse.TemplateNode:
			r.pipe(node.Pipe)
		case *parse.IfNode:
			r.branch(&node.BranchNode)
		case *parse.RangeNode:
			r.branch(&node.BranchNode)
		case *parse.WithNode:
			r.branch(&node.BranchNode)
		}
	}
}

func (r *rewriter) branch(b *parse.BranchNode) {
	r.pipe(b.Pipe)
	r.list(b.List)
	r.list(b.ElseList)
}

func (r *rewriter) action(p *parse.PipeNode) {
	r.pipe(p)
	if len(p.Decl) == 0 && !printers[functionOf(p.Cmds[len(p.Cmds)-1])] {
		p.Cmds = append(p.Cmds, command(p.Pos, printedHelper))
	}
}

// printers are the built-in functions that hand their arguments to package fmt.
var printers = map[string]bool{"print": true, "printf": true, "println": true, "html": true, "js": true, "urlquery": true}

// functionOf returns the name of the function that c calls, or "".
func functionOf(c *parse.CommandNode) string {
	name, ok := c.Args[0].(*parse.IdentifierNode)
	if !ok {
		return ""
	}
	return name.Ident
}

func (r *rewriter) pipe(p *parse.PipeNode) {
	if p == nil {
		return
	}
	var commands []*parse.CommandNode
	for i, c := range p.Cmds {
		text := c.String()
		printer := printers[functionOf(c)]
		if printer && i > 0 {
			commands = append(commands, command(c.Pos, operandHelper))
		}
		r.note(c, text, r.command(c, i > 0))
		commands = append(commands, c)
		if !printer { // It gives a string, and HTML's own escapers must stay last.
			open := command(c.Pos, openHelper)
			r.note(open.Args[0], text, "")
			commands = append(commands, open)
		}
	}
	p.Cmds = commands
}

// command rewrites c, which is given one more argument if it is piped into.
// It returns the name of the method that c calls with arguments, or "".
func (r *rewriter) command(c *parse.CommandNode, piped bool) (method string) {
	function := functionOf(c)
	if function == "printf" && strings.Contains(c.String(), "%T") {
		c.Args[0] = parse.NewIdentifier(printfHelper).SetPos(c.Pos)
	}
	for i := 1; i < len(c.Args); i++ {
		switch {
		case isConstant(c.Args[i]):
		case printers[function]:
			c.Args[i] = r.apply(operandHelper, c.Args[i])
		case function == "call" && i == 1:
			c.Args[i] = r.apply(functionHelper, c.Args[i])
		default:
			c.Args[i] = r.apply(openHelper, c.Args[i])
		}
	}
	first := c.Args[0]
	receiver, names := split(first)
	if len(names) == 0 || len(c.Args) == 1 && !piped {
		c.Args[0] = r.operand(first)
		return ""
	}
	last := len(names) - 1
	start := command(c.Pos, invokeHelper, r.members(first, receiver, names[:last]), quoted(c.Pos, names[last]))
	c.Args = slices.Concat(start.Args, c.Args[1:])
	return names[last]
}

func isConstant(node parse.Node) bool {
	switch node.(type) {
	case *parse.BoolNode, *parse.NumberNode, *parse.StringNode, *parse.NilNode:
		return true
	}
	return false
}

// apply returns (helper operand).
func (r *rewriter) apply(helper string, operand parse.Node) parse.Node {
	return parenthesized(command(operand.Position(), helper, r.operand(operand)))
}

func (r *rewriter) operand(node parse.Node) parse.Node {
	receiver, names := split(node)
	return r.members(node, receiver, names)
}

// split returns the x and the names of x.A.B.
func split(node parse.Node) (receiver parse.Node, names []string) {
	switch node := node.(type) {
	case *parse.FieldNode:
		return &parse.DotNode{NodeType: parse.NodeDot, Pos: node.Pos}, node.Ident
	case *parse.VariableNode:
		return &parse.VariableNode{NodeType: parse.NodeVariable, Pos: node.Pos, Ident: node.Ident[:1]}, node.Ident[1:]
	case *parse.ChainNode:
		return node.Node, node.Field
	}
	return node, nil
}

// members returns the node that looks up the names in turn, beginning at receiver.
func (r *rewriter) members(original, receiver parse.Node, names []string) parse.Node {
	text, pos := original.String(), original.Position()
	pipe, ok := receiver.(*parse.PipeNode)
	if ok {
		r.pipe(pipe)
	}
	for _, name := range names {
		lookup := command(pos, memberHelper, receiver, quoted(pos, name))
		holder := parenthesized(lookup)
		receiver = &parse.ChainNode{NodeType: parse.NodeChain, Pos: pos, Node: holder, Field: []string{name}}
		r.note(lookup, text, name)
		r.note(lookup.Args[2], text, "")
	}
	return receiver
}

func command(pos parse.Pos, function string, args ...parse.Node) *parse.CommandNode {
	name := parse.NewIdentifier(function).SetPos(pos)
	return &parse.CommandNode{NodeType: parse.NodeCommand, Pos: pos, Args: append([]parse.Node{name}, args...)}
}

func parenthesized(c *parse.CommandNode) *parse.PipeNode {
	return &parse.PipeNode{NodeType: parse.NodePipe, Pos: c.Pos, Cmds: []*parse.CommandNode{c}}
}

func quoted(pos parse.Pos, text string) *parse.StringNode {
	return &parse.StringNode{NodeType: parse.NodeString, Pos: pos, Quoted: strconv.Quote(text), Text: text}
}
