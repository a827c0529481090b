//! The commands that a label may hand to TeX. Each only sets mathematics, and means to LaTeX what
//! it means to us.

use ratex_font::{Group, Mode, SymbolFont};

/// What defines a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Package {
    Kernel,
    Amsmath,
    Amssymb,
}

/// What follows a command, and where it may stand.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    /// So many arguments of mathematics; a symbol has none.
    Arguments(usize),
    /// One argument, after an optional one in brackets.
    Optional,
    /// So many arguments, and then perhaps `\limits`.
    Operator(usize),
    /// One argument, in a font that has only these letters. TeX draws other signs for the rest.
    Letters(Letters),
    /// One argument of text.
    Text,
    Delimiter,
    /// It changes the rest of its group.
    Switch,
    /// It makes a fraction of its group.
    Infix,
}

/// The letters that a font of mathematics has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Letters {
    Capitals,
    LatinAndDigits,
}

impl Letters {
    /// Whether TeX draws a character of a formula as itself. Punctuation keeps its own font.
    pub(super) fn draws(self, character: char) -> bool {
        match character {
            'a'..='z' | '0'..='9' => self == Self::LatinAndDigits,
            _ => character.is_ascii() && character != '\\',
        }
    }
}

/// These add to the symbols that ratex lists.
const COMMANDS: [(Package, Syntax, &str); 19] = {
    use Package::{Amsmath, Amssymb, Kernel};
    use Syntax::{Arguments, Delimiter, Infix, Operator, Optional, Switch, Text};
    [
        (
            Kernel,
            Arguments(0),
            "{ } | , ; : ! # $ % & _ bmod cdots colon dots enspace iff imath jmath mathstrut ne neq \
             not notin qquad quad thinspace vdots",
        ),
        (
            Kernel,
            Arguments(1),
            "hphantom mathbf mathbin mathclose mathinner mathit mathnormal mathopen mathord \
             mathpunct mathrel mathrm mathsf mathtt overbrace overleftarrow overline overrightarrow \
             phantom pmod underbrace underline vphantom widehat widetilde",
        ),
        (Kernel, Syntax::Letters(Letters::Capitals), "mathcal"),
        (Kernel, Arguments(2), "frac stackrel"),
        (Kernel, Optional, "sqrt"),
        (
            Kernel,
            Operator(0),
            "Pr arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd hom inf ker lg \
             lim liminf limsup ln log max min sec sin sinh sup tan tanh",
        ),
        (Kernel, Operator(1), "mathop"),
        (Kernel, Text, "emph textbf textit textnormal textrm textsc textsf texttt textup"),
        (
            Kernel,
            Delimiter,
            "Big Bigg Biggl Biggm Biggr Bigl Bigm Bigr big bigg biggl biggm biggr bigl bigm bigr middle",
        ),
        (Kernel, Switch, "displaystyle scriptscriptstyle scriptstyle textstyle"),
        (Kernel, Infix, "atop choose over"),
        (
            Amsmath,
            Arguments(0),
            "And dotsb dotsc dotsi dotsm dotso iiint iint impliedby implies lVert lvert rVert rvert \
             varDelta varGamma varLambda varOmega varPhi varPi varPsi varSigma varTheta varUpsilon varXi",
        ),
        (Amsmath, Arguments(1), "boldsymbol boxed dddot mod overleftrightarrow pod"),
        (Amsmath, Arguments(2), "binom dbinom dfrac overset tbinom tfrac underset"),
        (Amsmath, Optional, "xleftarrow xrightarrow"),
        (Amsmath, Operator(1), "operatorname"),
        (Amsmath, Text, "text"),
        (Amssymb, Syntax::Letters(Letters::Capitals), "mathbb"),
        (Amssymb, Syntax::Letters(Letters::LatinAndDigits), "mathfrak"),
    ]
};
/// Those of amsmath that can stand inside a formula.
const ENVIRONMENTS: &str = "matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix smallmatrix cases";
/// ratex lists these symbols, but LaTeX lacks them, or has them only in text.
const NOT_IN_LATEX: &str =
    "origof imageof omicron gt lt lparen rparen oiint oiiint varvdots degree space nobreakspace";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// A command of mathematics, given without its backslash, if it is allowed.
pub(super) fn find(name: &str) -> Option<(Package, Syntax)> {
    if let Some(&(package, syntax, _)) = COMMANDS.iter().find(|row| lists(row.2, name)) {
        return Some((package, syntax));
    }
    let symbol = ratex_font::get_symbol(&format!("\\{name}"), Mode::Math)?;
    let package = if symbol.font == SymbolFont::Ams { Package::Amssymb } else { Package::Kernel };
    let syntax = match symbol.group {
        Group::AccentToken => Syntax::Arguments(1),
        Group::OpToken => Syntax::Operator(0),
        _ => Syntax::Arguments(0),
    };
    let is_word = name == " " || name.chars().all(|c| c.is_ascii_alphabetic());
    (is_word && !lists(NOT_IN_LATEX, name)).then_some((package, syntax))
}

pub(super) fn is_environment(name: &str) -> bool {
    lists(ENVIRONMENTS, name)
}

/// Mathematics for a sign or a Greek letter that was typed as itself, which pdfLaTeX cannot read.
pub(super) fn for_character(character: char) -> Option<&'static str> {
    match character {
        '−' => Some("-"),
        '≠' => Some("\\neq"),
        '∉' => Some("\\notin"),
        _ => ratex_font::symbols::get_symbol_by_codepoint(character, Mode::Math)
            .map(|symbol| symbol.name)
            .filter(|name| name.starts_with('\\')),
    }
}
