// Runs in QuickJS, and drives the MathJax that the HTML ships. Python gives it `source(path)`.

var console = { log() {}, warn() {}, error() {} };
var window = undefined;

// The value or the error of the last promise that `settle` was given.
var outcome = null;

function settle(promise) {
  outcome = null;
  promise.then(
    value => { outcome = { value }; },
    error => { outcome = { error: String(error.message ?? error) }; },
  );
}

function start(tex, extensions) {
  globalThis.MathJax = {
    loader: {
      paths: { mathjax: "mathjax" },
      load: ["adaptors/liteDOM", "input/tex", "input/mml", "output/svg", ...extensions],
      require: path => (0, eval)(source(path)),
    },
    startup: { typeset: false },
    tex,
    svg: { fontCache: "none" },
  };
  (0, eval)(source("mathjax/startup.js"));
  settle(MathJax.startup.promise.then(() => null));
}

// The formulas in each text, by MathJax's own search for their delimiters.
function find(texts) {
  const [tex] = MathJax.startup.input;
  return texts.map(text => tex.findMath([text]).map(found => ({
    start: found.start.n, end: found.end.n, tex: found.math, display: found.display,
  })));
}

// Every node of the page's formulas, so that Python can ask for some of them by number.
var nodes = [];
var page = null;

// The formulas of one page, in their order. Macros, labels and numbers hold for this page alone.
// `colours` are those that the book's style sheets give to classes.
function read(formulas, colours) {
  const { HTMLMathItem } = MathJax._.handlers.html.HTMLMathItem;
  const inputs = MathJax.startup.input = MathJax.startup.getInputJax();
  const [tex, mathml] = inputs;
  page = MathJax._.mathjax.mathjax.document("", { InputJax: inputs, OutputJax: MathJax.startup.output });
  nodes = [];
  const items = formulas.map(f => new HTMLMathItem(f.tex, f.mathml ? mathml : tex, f.display));
  items.forEach(item => page.math.push(item));
  settle(MathJax._.mathjax.mathjax.handleRetriesFor(() => page.compile()).then(() => items.map(item => {
    item.root.setTeXclass(null);
    item.root.walkTree(node => tint(node, colours));
    return describe(item.root);
  })));
}

function tint(node, colours) {
  const classes = String(node.attributes?.getExplicit("class") ?? "").split(" ");
  const coloured = classes.find(name => Object.hasOwn(colours, name));
  if (coloured) node.attributes.set("mathcolor", colours[coloured]);
}

const RESOLVED = [
  "displaystyle", "scriptlevel", "mathvariant", "stretchy", "largeop", "movablelimits", "accent", "mathsize",
];

function describe(node) {
  const token = node.isToken;
  const children = token || node.kind === "XML" ? [] : node.childNodes.filter(Boolean);
  const resolved = RESOLVED.map(name => [name, node.attributes?.get(name)]);
  return {
    number: nodes.push(node) - 1,
    kind: node.kind,
    text: token ? node.getText() : "",
    given: node.attributes?.getAllAttributes() ?? {},
    resolved: Object.fromEntries(resolved),
    tex_class: node.texClass ?? -1,
    space: node.texSpacing(),
    fenced: node.getProperty("open") !== undefined,
    children: children.map(describe),
  };
}

// Some neighbouring nodes as SVG. They keep the style that they have in their formula.
function draw(numbers) {
  const { HTMLMathItem } = MathJax._.handlers.html.HTMLMathItem;
  const item = new HTMLMathItem("", page.inputJax[0], false);
  item.root = page.mmlFactory.create("math");
  item.root.setInheritedAttributes({}, false, 0, false);
  numbers.forEach(number => item.root.appendChild(nodes[number]));
  item.setMetrics(16, 16 * 0.442, 1000000, 1000000, 1);
  const adaptor = MathJax.startup.adaptor;
  return adaptor.serializeXML(adaptor.firstChild(MathJax.startup.output.typeset(item, page)));
}
