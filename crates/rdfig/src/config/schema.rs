//! The JSON Schema of the config, made from the same keys that check it.

use rd_plot::{Count, Domain, Key, Kind, Value};
use serde_json::{Map, Value as Json, json};

use super::keys;

pub(crate) fn schema() -> Json {
    let [directory, formats, dpi] = keys::output();
    let [pmf, measure, values, matrix] = keys::source();
    let rows = json!({ "anyOf": [{ "type": "string" }, list(list(json!({ "type": "number", "minimum": 0 })))] });
    let output = [
        property(&directory),
        described(&formats, one_or_list(item(formats.domain()))),
        property(&dpi),
    ];
    let mut source = table([
        described(&pmf, list(item(pmf.domain()))),
        property(&measure),
        described(&values, list(item(values.domain()))),
        described(&matrix, rows),
    ]);
    source["required"] = json!(["pmf"]);

    let reference = |kind: &Kind| json!({ "$ref": format!("#/definitions/{}", kind.name()) });
    let mut definitions: Map<String, Json> =
        Kind::ALL.iter().map(|&kind| (kind.name().into(), figure(kind))).collect();
    let by_kind = Kind::ALL.iter().map(|kind| json!({ "if": { "properties": { "kind": { "const": kind.name() } }, "required": ["kind"] }, "then": reference(kind) }));
    let kinds: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
    let stated = json!({ "type": "object", "required": ["kind"], "properties": { "kind": { "enum": kinds } }, "allOf": by_kind.collect::<Vec<_>>() });
    definitions.insert("figure".into(), stated);
    let any_figure = json!({ "$ref": "#/definitions/figure" });
    let named = Kind::ALL.iter().map(|kind| {
        (
            kind.name().into(),
            json!({ "if": { "required": ["kind"] }, "then": any_figure, "else": reference(kind) }),
        )
    });

    let sections = [
        table(output),
        table(keys::style().iter().map(property)),
        table(keys::defaults().iter().map(property)),
        json!({ "type": "object", "additionalProperties": source }),
        json!({ "type": "object", "properties": named.collect::<Map<_, _>>(), "additionalProperties": any_figure }),
    ];
    let mut root = table(keys::SECTIONS.map(String::from).into_iter().zip(sections));
    root["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    root["title"] = json!("rdfig config");
    root["definitions"] = definitions.into();
    root
}

fn figure(kind: Kind) -> Json {
    let stated = ("kind".into(), json!({ "const": kind.name() }));
    let mut figure = table(keys::of_figure(kind).iter().map(property).chain([stated]));
    figure["description"] = kind.summary().into();
    figure
}

fn table(properties: impl IntoIterator<Item = (String, Json)>) -> Json {
    json!({ "type": "object", "properties": properties.into_iter().collect::<Map<_, _>>(), "additionalProperties": false })
}

fn list(item: Json) -> Json {
    json!({ "type": "array", "items": item, "minItems": 1 })
}

fn one_or_list(item: Json) -> Json {
    json!({ "anyOf": [item.clone(), list(item)] })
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

fn item(domain: Domain) -> Json {
    match domain {
        Domain::Number(least, most) => {
            json!({ "type": "number", "minimum": least, "maximum": most })
        }
        Domain::Whole(least, most) => {
            json!({ "type": "integer", "minimum": least, "maximum": most })
        }
        Domain::Switch => json!({ "type": "boolean" }),
        Domain::Choice(words) if words.contains(&"none") => {
            json!({ "anyOf": [{ "enum": words }, { "type": "boolean" }] })
        }
        Domain::Choice(words) => json!({ "enum": words }),
        Domain::Title => json!({ "type": ["string", "boolean"] }),
        Domain::Interval => {
            json!({ "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 2 })
        }
        _ => json!({ "type": "string" }),
    }
}

fn property(key: &Key) -> (String, Json) {
    let item = item(key.domain());
    let shape = match (key.count(), key.domain()) {
        (Count::One, _) => item,
        (_, Domain::Source) => one_or_list(item),
        (count, _) => {
            json!({ "anyOf": [item.clone(), list(item.clone()), range(&item, count.limit())] })
        }
    };
    described(key, shape)
}

fn described(key: &Key, mut shape: Json) -> (String, Json) {
    let default =
        key.default().map(|value: &Value| format!(". Default: {value}")).unwrap_or_default();
    shape["description"] = format!("{}{default}", key.help()).into();
    (key.name().into(), shape)
}
