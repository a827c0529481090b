//! The JSON Schema of the config, made from the same keys that check it.
//!
//! It allows every spelling that `convert` does. Alternatives are written with `anyOf`, since
//! taplo, the language server of most editors, completes no key under `if` and `then`.

use rd_core::Model;
use rd_plot::{Count, Domain, Edits, Figure, Key, Kind, Style, Theme, Value};
use serde_json::{Map, Value as Json, json};

use super::keys;

/// A number or a fraction in quotes.
const NUMERAL: &str =
    r"^\s*[-+−]?([0-9.]+([eE][-+]?[0-9]+)?(\s*/\s*[0-9.]+([eE][-+]?[0-9]+)?)?|inf|∞)\s*$";

pub(crate) fn schema() -> Json {
    let [directory, formats, dpi] = keys::output();
    let [pmf, measure, values, matrix] = keys::source();
    // JSON has no infinity, and an editor passes `inf` on as null.
    let cost = any_of([json!({ "type": "number" }), json!({ "type": "null" }), numeral()]);
    let rows = any_of([json!({ "type": "string" }), list(list(cost))]);
    let output = [
        described(&directory, json!({ "type": "string" })),
        described(&formats, one_or_list(item(formats.domain()))),
        property(&dpi),
    ];
    let finite = [
        described(&pmf, list(item(pmf.domain()))),
        property(&measure),
        described(&values, list(item(values.domain()))),
        described(&matrix, rows),
    ];
    let model = keys::model();
    let requiring = |mut table: Json, keys: Json| {
        table["required"] = keys;
        table
    };
    let models = Model::NAMED.iter().map(|named| {
        let (name, parameters) =
            (described(&model, json!({ "enum": [named.name()] })), keys::parameters(named));
        let needed = [&model].into_iter().chain(&parameters).filter(|key| key.default().is_none());
        requiring(
            table([name].into_iter().chain(parameters.iter().map(property))),
            needed.map(Key::name).collect(),
        )
    });
    let source = any_of([requiring(table(finite), json!(["pmf"]))].into_iter().chain(models));

    let mut definitions: Map<String, Json> =
        Kind::every().map(|kind| (kind.name().into(), figure(kind))).collect();
    let mut stated = any_of(Kind::every().map(|kind| reference(kind.name())));
    // A table needs a kind, unless it has one from the figure that it is like.
    stated["not"] = json!({ "properties": { "kind": false, keys::LIKE: false }, "type": "object" });
    definitions.insert("figure".into(), stated);
    definitions.insert(keys::SERIES.into(), series());
    definitions.insert(keys::MARK.into(), table(with_both_colours(&Edits::mark_keys())));
    let mut inset = table(Edits::inset_keys().iter().map(property));
    inset["required"] = json!(["x_range"]);
    definitions.insert(keys::INSET.into(), any_of([inset, json!({ "const": false })]));
    let any_figure = reference("figure");
    // A figure that is named after one kind may state another.
    let named = Kind::every()
        .map(|kind| (kind.name().into(), any_of([reference(kind.name()), any_figure.clone()])));

    let sections = [
        table(output),
        table(keys::style().iter().map(property)),
        table(keys::defaults().iter().map(property)),
        json!({ "type": "object", "additionalProperties": source }),
        json!({ "type": "object", "properties": named.collect::<Map<_, _>>(), "additionalProperties": any_figure }),
        json!({ "type": "object", "additionalProperties": table(Kind::VALUE.all_keys().iter().map(property).chain([like()])) }),
    ];
    let mut root = table(keys::SECTIONS.map(String::from).into_iter().zip(sections));
    root["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    root["title"] = json!("rdfig config");
    root["definitions"] = definitions.into();
    root
}

fn figure(kind: Kind) -> Json {
    let stated = ("kind".into(), choice(&[kind.name()]));
    // The series that the kind has by default are offered by name.
    let usual = Figure::new(kind, [], Style::default());
    let ids = usual.iter().flat_map(Figure::series).map(|id| (id.into(), reference(keys::SERIES)));
    let mut series = table(ids);
    series["additionalProperties"] = reference(keys::SERIES);
    let names = || one_or_list(json!({ "type": "string" }));
    let marks =
        any_of([json!({ "type": "array", "items": reference(keys::MARK) }), reference(keys::MARK)]);
    let mut others = vec![
        (keys::SERIES, "A change to each series by its id, or with `data` a new one", series),
        (keys::MARK, "Labelled points, upright or level lines, and shaded spans", marks),
        (keys::INSET, "A small frame that enlarges a part of the plot", reference(keys::INSET)),
        (keys::WITH, "Other figures whose series are drawn here too", names()),
    ];
    others.extend(
        kind.takes_panels().then(|| (keys::OF, "The figures that are the panels", names())),
    );
    let others = others
        .into_iter()
        .map(|(name, help, shape)| described(&Key::new(name, help, Domain::Label), shape));
    let own = [kind.all_keys(), vec![keys::write()]].concat();
    let mut figure = table(own.iter().map(property).chain([stated, like()]).chain(others));
    if kind.takes_panels() {
        figure["required"] = json!([keys::OF]);
    }
    figure["description"] = kind.summary().into();
    figure
}

fn like() -> (String, Json) {
    let help = "The name of another table, whose keys this one starts from";
    described(&Key::new(keys::LIKE, help, Domain::Label), json!({ "type": "string" }))
}

fn series() -> Json {
    let [data, columns @ ..] = keys::data();
    // JSON has no NaN, and an editor passes `nan` on as null.
    let number = any_of([json!({ "type": "number" }), json!({ "type": "null" }), numeral()]);
    let rows = described(&data, any_of([json!({ "type": "string" }), list(list(number))]));
    let column = json!({ "type": ["string", "integer"], "minimum": 1 });
    let columns = columns.iter().map(|key| described(key, column.clone()));
    let dialect = keys::dialect().map(|key| match keys::signs(&key) {
        [] => property(&key),
        signs => described(&key, any_of([item(key.domain()), json!({ "enum": signs })])),
    });
    table(with_both_colours(&Edits::series_keys()).chain([rows]).chain(columns).chain(dialect))
}

fn with_both_colours(keys: &[Key]) -> impl Iterator<Item = (String, Json)> {
    let [british, american] = keys::COLOUR;
    let other = keys
        .iter()
        .filter(move |key| key.name() == british)
        .map(move |key| (american.into(), property(key).1));
    keys.iter().map(property).chain(other)
}

fn table(properties: impl IntoIterator<Item = (String, Json)>) -> Json {
    json!({ "type": "object", "properties": properties.into_iter().collect::<Map<_, _>>(), "additionalProperties": false })
}

fn reference(definition: &str) -> Json {
    json!({ "$ref": format!("#/definitions/{definition}") })
}

/// Shapes of different types become one, since each keyword binds only its own type. An editor
/// then offers the key once, and says what is wrong with a value.
fn any_of(shapes: impl IntoIterator<Item = Json>) -> Json {
    let shapes = Vec::from_iter(shapes);
    let (mut merged, mut types) = (Map::new(), Vec::new());
    for shape in &shapes {
        let own = shape["type"].as_array().cloned().unwrap_or(vec![shape["type"].clone()]);
        if own.iter().any(|name| name.is_null() || types.contains(name)) {
            return json!({ "anyOf": shapes });
        }
        types.extend(own);
        merged.extend(shape.as_object().cloned().unwrap_or_default());
    }
    merged.insert("type".into(), types.into());
    merged.into()
}

fn numeral() -> Json {
    json!({ "type": "string", "pattern": NUMERAL })
}

fn list(item: Json) -> Json {
    json!({ "type": "array", "items": item, "minItems": 1 })
}

fn one_or_list(item: Json) -> Json {
    any_of([item.clone(), list(item)])
}

fn range(end: &Json, points: usize) -> Json {
    let parts = [
        end.clone(),
        end.clone(),
        item(Domain::Whole(2, points)),
        item(Domain::Choice(keys::SPACINGS)),
    ];
    let mut range = table(keys::RANGE.map(String::from).into_iter().zip(parts));
    range["required"] = json!(keys::RANGE[..2]);
    range
}

/// The words as an editor offers them, or in any of their other spellings.
fn choice(words: &[&str]) -> Json {
    let any_case = |word: &str| -> String {
        let letters = word.chars().map(|letter| match letter {
            '-' | '_' => "[-_ ]".into(),
            'a'..='z' | 'A'..='Z' => {
                format!("[{}{}]", letter.to_ascii_lowercase(), letter.to_ascii_uppercase())
            }
            _ => format!("[{letter}]"),
        });
        letters.collect()
    };
    let synonyms =
        words.iter().map(|word| word.replace("upper-", "top-").replace("lower-", "bottom-"));
    let mut spellings: Vec<String> = words.iter().map(|word| any_case(word)).collect();
    spellings.extend(
        synonyms.filter(|word| !words.contains(&word.as_str())).map(|word| any_case(&word)),
    );
    let pattern = format!(r"^\s*\.?({})\s*$", spellings.join("|"));
    any_of([json!({ "enum": words }), json!({ "type": "string", "pattern": pattern })])
}

fn item(domain: Domain) -> Json {
    let or_numeral = |number: Json| any_of([number, numeral()]);
    let number = || or_numeral(json!({ "type": "number" }));
    let pair = |item: Json| json!({ "type": "array", "items": item, "minItems": 2, "maxItems": 2 });
    match domain {
        Domain::Number(least, most) => {
            or_numeral(json!({ "type": "number", "minimum": least, "maximum": most }))
        }
        Domain::Whole(least, most) => {
            or_numeral(json!({ "type": "integer", "minimum": least, "maximum": most }))
        }
        Domain::Switch => any_of([
            json!({ "type": "boolean" }),
            json!({ "type": "string", "pattern": "^([tT]rue|TRUE|[fF]alse|FALSE)$" }),
        ]),
        Domain::Choice(words) if words.contains(&"none") => {
            any_of([choice(words), json!({ "type": "boolean" })])
        }
        Domain::Choice(words) => choice(words),
        Domain::Choices(words) => one_or_list(choice(words)),
        Domain::Formula => json!({ "type": ["string", "number"] }),
        Domain::Title => any_of([json!({ "type": "string" }), json!({ "type": "boolean" })]),
        Domain::Label => any_of([json!({ "type": "string" }), json!({ "const": false })]),
        Domain::Ticks => {
            let ticks =
                json!({ "type": "array", "items": or_numeral(json!({ "type": "number" })) });
            any_of([ticks, json!({ "const": false })])
        }
        Domain::Levels => any_of([json!({ "type": "boolean" }), one_or_list(number())]),
        Domain::Ids | Domain::Labels => one_or_list(json!({ "type": ["string", "number"] })),
        Domain::Steps => {
            let ids = json!({ "type": ["string", "array"], "items": { "type": "string" } });
            list(ids)
        }
        Domain::Place(words) => {
            any_of([item(Domain::Choice(words)), pair(item(Domain::Number(0.0, 1.0)))])
        }
        Domain::Point => pair(number()),
        Domain::Span => any_of([one_or_list(number()), item(Domain::Interval)]),
        Domain::Interval => {
            let end = number();
            let names = &keys::RANGE[..2];
            let mut named = table(names.iter().map(|&name| (name.into(), end.clone())));
            named["required"] = json!(names);
            any_of([pair(end), named])
        }
        Domain::Background => json!({ "type": "string", "examples": ["transparent", "#ffffff"] }),
        Domain::Palette => {
            let mut colours = one_or_list(item(Domain::Colour));
            colours["maxItems"] = Theme::MAX_PALETTE.into();
            colours
        }
        _ => json!({ "type": "string" }),
    }
}

fn property(key: &Key) -> (String, Json) {
    let item = item(key.domain());
    let mut items = list(item.clone());
    items["maxItems"] = key.count().limit().into();
    let shape = match (key.count(), key.domain()) {
        (Count::One, Domain::Number(..) | Domain::Whole(..)) | (_, Domain::Source) => {
            any_of([item, items])
        }
        (Count::One, _) => item,
        (count @ Count::Any, _) => {
            let mut shape = any_of([item.clone(), items, range(&item, count.limit())]);
            // Any text may be a formula.
            shape.as_object_mut().map(|shape| shape.remove("pattern"));
            shape
        }
        (count, _) => any_of([item.clone(), items, range(&item, count.limit())]),
    };
    described(key, shape)
}

fn described(key: &Key, mut shape: Json) -> (String, Json) {
    let default =
        key.default().map(|value: &Value| format!(". Default: {value}")).unwrap_or_default();
    shape["description"] = format!("{}{default}", key.help()).into();
    (key.name().into(), shape)
}
