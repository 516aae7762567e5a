"""Constructs of TeX that MathJax shows, as authors write them."""

from stuessi.publish.render.tex import native


def commands(names, form=r"a \{} b"):
    return [form.format(name) for name in names.split()]


GREEK = commands(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda
    mu nu xi omicron pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega digamma
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varGamma varDelta varOmega"""
)
LETTER_LIKE = commands(
    """aleph beth hbar hslash imath jmath ell wp Re Im partial infty prime emptyset varnothing nabla
    surd top bot angle measuredangle triangle backslash forall exists nexists neg flat natural sharp
    clubsuit diamondsuit heartsuit spadesuit square blacksquare lozenge bigstar mho complement eth
    checkmark S ldots cdots vdots ddots dots"""
)
BINARY = commands(
    """pm mp times div cdot ast star circ bullet cap cup uplus sqcap sqcup vee wedge setminus wr
    diamond bigtriangleup bigtriangledown triangleleft triangleright oplus ominus otimes oslash odot
    bigcirc dagger ddagger amalg boxplus boxminus boxtimes ltimes rtimes intercal dotplus bmod"""
)
RELATIONS = commands(
    """leq geq neq ll gg prec succ preceq succeq subset supset subseteq supseteq subsetneq
    sqsubseteq
    in ni notin vdash dashv models equiv sim simeq asymp approx cong doteq propto perp mid nmid
    parallel bowtie smile frown leqslant geqslant lesssim gtrsim triangleq therefore because nleq
    ncong nsubseteq Vdash vDash colon to gets leftrightarrow Rightarrow Leftarrow Leftrightarrow
    mapsto longmapsto longrightarrow Longrightarrow iff implies impliedby hookrightarrow uparrow
    downarrow Uparrow nearrow searrow rightleftharpoons rightharpoonup leadsto twoheadrightarrow
    upharpoonright circlearrowleft"""
)
LARGE = commands(
    """sum prod coprod int iint iiint oint bigcap bigcup bigsqcup bigvee bigwedge bigodot bigotimes
    bigoplus biguplus lim max min sup inf limsup liminf det gcd""",
    r"\{}_{{i=1}}^{{n}} x_i",
) + commands("sum prod int iint oint bigcup", r"\{} x")
FUNCTIONS = commands(
    "sin cos tan cot sec sinh cosh tanh coth arcsin arctan exp ln log arg dim ker deg", r"2\{} x"
)
ACCENTS = commands(
    """hat check tilde acute grave dot ddot dddot breve bar vec mathring overline underline widehat
    widetilde overrightarrow overleftarrow overleftrightarrow overparen underparen""",
    r"\{0}{{a}} + \{0}{{AB}}",
)
FACES = commands(
    "mathrm mathit mathbf boldsymbol mathsf mathtt mathcal mathscr mathfrak mathbb pmb",
    r"\{0}{{AR}} \{0}{{x}} \{0}{{1}} \{0}{{\sigma}}",
) + commands("text textbf textit textrm textsf texttt mbox operatorname", r"x \{}{{if all}} y")
SIZED = [
    rf"\{size}{left} x - a \{size}{right}"
    for size in ("big", "Bigg")
    for left, right in ["()", "[]", "||", (r"\langle", r"\rangle"), (r"\|", r"\|")]
]
FENCED = [
    rf"k \left{left} \frac{{a}}{{b}} + c \right{right}^2"
    for left, right in [
        *["()", "[]", "||", "(]", "][", ".|"],
        *[(rf"\l{name}", rf"\r{name}") for name in ("brace", "angle", "floor", "ceil", "Vert")],
    ]
]
MATRICES = [
    rf"K = \begin{{{name}}} 1 & x^2 \\ -3 & \frac12 \end{{{name}}}"
    for name in ("matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "Vmatrix", "smallmatrix")
]
STRUCTURES = r"""
x^2 + y_i^{n+1} - z_{i,j}
e^{-x^2/2} \, 10^{-19} \; 1{,}000.5
w' + w'' + w''' + w^{\prime} + f'^2 + y_1'
{x^a}^b + x^{a^b} + {x_a}_b
{}^{14}_{6}C + \sideset{_a^b}{_c^d}\sum
-a + (-b) - {-c} = -1
a := b, \quad c \not= d, \quad e \not\in f, \quad g <> h
n! + 5\% + a/b; c: d?
|u - a| + |b| + \|c\| + \lvert d \rvert
\langle a, b \rangle + \{ x \mid x > 0 \} + [0, 1)
\frac{a + b}{c} + \dfrac{1}{2} + \tfrac{1}{2}
\frac{1}{1 + \frac{1}{1 + x}}
\frac{\partial^2 w}{\partial x^2} + \frac{\mathrm{d}y}{\mathrm{d}x}
\cfrac{1}{2 + \cfrac{1}{3}}
{a \over b} + {n \choose k} + \binom{n}{k} + {a \atop b}
\sqrt{x} + \sqrt{\frac{a}{b}} + \sqrt[3]{x + 1}
\int_0^l M \bar M \, dx + \int\limits_a^b f + \sum\nolimits_i a_i
\sum_{\substack{i < n \\ j < m}} a_{ij}
\operatorname*{arg\,max}_x f + \operatorname{tr} A
\underbrace{a + b}_{c} + \overbrace{d + e}^{f}
a \overset{!}{=} b \underset{n}{\to} c \stackrel{\text{def}}{=} d
a \xrightarrow{f} b \xleftarrow[g]{h} c
a\,b\:c\;d\!e\quad f\qquad g\ h~i
a \hspace{1cm} b \kern3pt c \mkern9mu d
a \phantom{xx} b \vphantom{\frac12} \smash{y}
a \rlap{/} b \llap{-} c
{\rm d}x + {\bf K}u + {\cal L} + {\it f}
\displaystyle \sum_i \frac{a}{b} + \textstyle \sum_i \frac{a}{b}
a {\scriptstyle b + c} {\scriptscriptstyle d}
{\small x} + {\large y} + {\tiny z} + {\Huge w}
a \mathrel{R} b \mathbin{\#} c \mathop{T}_i d
x \pmod n + y \mod m
\color{red}{K_{11}} + u
a + \textcolor{blue}{x + y} = {\color{#008000} z}
\colorbox{yellow}{note} \fcolorbox{red}{white}{x}
\definecolor{own}{RGB}{1,113,136} {\color{own} \frac{a}{b}}
\boxed{E = m c^2} + \fbox{text}
\bbox[yellow,2pt]{x} + \bbox[2pt,border:1px solid red]{y}
\cancel{x} + \bcancel{y} + \xcancel{z} + \cancelto{0}{w}
\enclose{circle}{1} + \unicode{x2135}
\ce{2H2 + O2 -> 2H2O} \quad \pu{12 kN}
\ket{a} + \bra{b} + \braket{a | b}
\left\{ x \middle| \frac{x}{2} > 0 \right\}
f = \begin{cases} 1 & \text{if } x > 0 \\ 0 & \text{else} \end{cases}
\left\{ \begin{array}{l} a = 1 \\ b = 2 \\ c = 3 \end{array} \right.
\left\{ \begin{aligned} a &= 1 \\ b &= 2 \\ c &= 3 \end{aligned} \right.
\left[ \begin{array}{cc|c} 1 & 2 & 3 \\ \hline 4 & 5 & 6 \end{array} \right]
\begin{array}{|l:r|} \hline a & b \\ \hdashline c & d \\ \hline \end{array}
\begin{CD} A @>f>> B \\ @VVV @VVgV \\ C @= D \end{CD}
\newcommand{\bq}{\boldsymbol{q}} \dot\bq + \ddot{\bq}_1
\newcommand{\nrm}[2][2]{\|#2\|_{#1}} \nrm{x} + \nrm[\infty]{y}
\def\pair#1#2{(#1, #2)} \let\ve\varepsilon \pair\ve b
\DeclareMathOperator{\grad}{grad} \grad u
\require{physics} \dv{f}{x} + \abs{y}
\text{at $x = 0$} \quad 20^\circ \mathrm{C} \quad \verb|a_b|
\hat{\mathbf{n}} + \bar{x}_1^2 + \vec{\imath} + \dot{\bar{u}} + \tilde{W}
α + β ≤ x
""".strip().split("\n")
ALIGNMENTS = r"""
\begin{aligned} a &= b + c \\ d + e &= \frac{f}{g} \end{aligned}
\begin{aligned} a &= 1 & b &= 22 \\ cc &= 3 & d &= 4 \end{aligned}
\begin{align} a &= b \\ &= -c \\ &\quad + d \end{align}
\begin{alignat}{2} a &= b &\quad c &= d \\ e &= f & g &= h \end{alignat}
\begin{gather} a = b \\ c + d + e = f \end{gather}
\begin{eqnarray} a &=& b \\ c + d &\le& e \end{eqnarray}
\begin{equation} \begin{split} a &= b \\ &= c \end{split} \end{equation}
\begin{equation} a = b \\ c = d \end{equation}
\begin{array}{rl} a & b + c \\ d + e & \frac{f}{g} \end{array}
""".strip().split("\n")

# Each character that the list of Typst's own constructs admits, in each face
_FACE_COMMANDS = {
    "normal": "mathrm",
    "italic": "mathit",
    "bold": "mathbf",
    "bold-italic": "boldsymbol",
    "double-struck": "mathbb",
    "-tex-calligraphic": "mathcal",
}
LISTED = [
    rf"\{_FACE_COMMANDS[face]}{{{{{'}{'.join(characters[start : start + 13])}}}}}"
    for face, (_, listed) in native.VARIANTS.items()
    for characters in [[f"\\{c}" if c in "{}%" else c for c in listed]]
    for start in range(0, len(characters), 13)
]

SYMBOLS = GREEK + LETTER_LIKE + BINARY + RELATIONS + FUNCTIONS
CONSTRUCTS = LARGE + ACCENTS + FACES + SIZED + FENCED + MATRICES + STRUCTURES + LISTED
CATALOGUE = SYMBOLS + CONSTRUCTS + ALIGNMENTS
