//! Questions about ratex's parse tree.

use std::slice;

use ratex_layout::spacing::MathClass;
use ratex_parser::parse_node::{AtomFamily, Mode, ParseNode};

pub(super) fn group(body: Vec<ParseNode>) -> ParseNode {
    ParseNode::OrdGroup { mode: Mode::Math, body, semisimple: None, loc: None }
}

/// The character of a symbol, and whether it stands in text or in mathematics.
pub(super) fn symbol(node: &ParseNode) -> Option<(char, Mode)> {
    use ParseNode::{Atom, MathOrd, OpToken, TextOrd};
    let (MathOrd { text, mode, .. }
    | TextOrd { text, mode, .. }
    | Atom { text, mode, .. }
    | OpToken { text, mode, .. }) = node
    else {
        return None;
    };
    Some((character(text, *mode)?, *mode))
}

/// The character that a command such as `\alpha`, or a typed character, stands for.
pub(super) fn character(name: &str, mode: Mode) -> Option<char> {
    let first = name.chars().next()?;
    let known = match mode {
        // A typed 𝐱 keeps its alphabet.
        _ if first >= '\u{1d400}' => None,
        Mode::Math => ratex_font::get_symbol(name, ratex_font::Mode::Math),
        Mode::Text => ratex_font::get_symbol(name, ratex_font::Mode::Text),
    };
    known.and_then(|symbol| symbol.codepoint).or((name.chars().count() == 1).then_some(first))
}

/// The symbol that is all there is to a list, under any braces, fonts and classes.
pub(super) fn only_symbol(nodes: &[ParseNode]) -> Option<char> {
    match nodes {
        [
            ParseNode::OrdGroup { body, .. }
            | ParseNode::MClass { body, .. }
            | ParseNode::HtmlMathMl { mathml: body, .. }
            | ParseNode::Op { body: Some(body), .. },
        ] => only_symbol(body),
        [ParseNode::Font { body, .. }] => only_symbol(slice::from_ref(body)),
        [node] => symbol(node).map(|(character, _)| character),
        _ => None,
    }
}

/// The class that decides the space around a node. Spaces themselves have none.
pub(super) fn class(node: &ParseNode) -> Option<MathClass> {
    Some(match node {
        ParseNode::Atom { family, .. } => match family {
            AtomFamily::Bin => MathClass::Bin,
            AtomFamily::Rel => MathClass::Rel,
            AtomFamily::Open => MathClass::Open,
            AtomFamily::Close => MathClass::Close,
            AtomFamily::Punct => MathClass::Punct,
            AtomFamily::Inner => MathClass::Inner,
        },
        ParseNode::MClass { mclass, .. } | ParseNode::DelimSizing { mclass, .. } => {
            match mclass.as_str() {
                "mbin" => MathClass::Bin,
                "mrel" => MathClass::Rel,
                "mopen" => MathClass::Open,
                "mclose" => MathClass::Close,
                "mpunct" => MathClass::Punct,
                "minner" => MathClass::Inner,
                "mop" => MathClass::Op,
                _ => MathClass::Ord,
            }
        }
        ParseNode::Op { .. } | ParseNode::OpToken { .. } | ParseNode::OperatorName { .. } => {
            MathClass::Op
        }
        ParseNode::LeftRight { .. } => MathClass::Inner,
        ParseNode::XArrow { .. } => MathClass::Rel,
        ParseNode::SupSub { base: Some(base), .. } => class(base).unwrap_or(MathClass::Ord),
        ParseNode::HtmlMathMl { html, .. } => return html.iter().find_map(class),
        ParseNode::MathChoice { text, .. } => return text.iter().find_map(class),
        ParseNode::SpacingNode { .. } | ParseNode::Kern { .. } | ParseNode::Internal { .. } => {
            return None;
        }
        _ => MathClass::Ord,
    })
}

/// The lists directly inside a node. Commutative diagrams and proof trees are left whole.
pub(super) fn children(node: &mut ParseNode) -> Vec<&mut [ParseNode]> {
    use ParseNode::*;
    fn each<'a>(
        nodes: impl IntoIterator<Item = Option<&'a mut Box<ParseNode>>>,
    ) -> Vec<&'a mut [ParseNode]> {
        nodes.into_iter().flatten().map(|node| slice::from_mut(&mut **node)).collect()
    }
    match node {
        OrdGroup { body, .. }
        | OperatorName { body, .. }
        | Text { body, .. }
        | Styling { body, .. }
        | Sizing { body, .. }
        | LeftRight { body, .. }
        | Phantom { body, .. }
        | MClass { body, .. }
        | HBox { body, .. }
        | Pmb { body, .. }
        | Op { body: Some(body), .. }
        | Tag { tag: body, .. }
        | HtmlMathMl { html: body, .. } => vec![body],
        Font { body, .. }
        | Overline { body, .. }
        | Underline { body, .. }
        | VPhantom { body, .. }
        | Smash { body, .. }
        | Enclose { body, .. }
        | Lap { body, .. }
        | RaiseBox { body, .. }
        | VCenter { body, .. }
        | Accent { base: body, .. }
        | AccentUnder { base: body, .. }
        | HorizBrace { base: body, .. } => each([Some(body)]),
        SupSub { base, sup, sub, .. } => each([base, sup, sub].map(Option::as_mut)),
        GenFrac { numer, denom, .. } => each([Some(numer), Some(denom)]),
        Sqrt { body, index: other, .. } | XArrow { body, below: other, .. } => {
            each([Some(body), other.as_mut()])
        }
        MathChoice { display, text, script, scriptscript, .. } => {
            vec![display, text, script, scriptscript]
        }
        Array { body, is_cd: None | Some(false), .. } => {
            body.iter_mut().flatten().map(slice::from_mut).collect()
        }
        _ => Vec::new(),
    }
}
