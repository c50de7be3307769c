//! Puts a report's words, data, style and script into one page.

use serde_json::Value;

use crate::Options;
use crate::words::Words;

const STYLE: &str = include_str!("../page/style.css");
/// Each module comes after those that it imports.
const MODULES: [&str; 25] = [
    include_str!("../page/dom.js"),
    include_str!("../page/packed.js"),
    include_str!("../page/data.js"),
    include_str!("../page/recount.js"),
    include_str!("../page/plan.js"),
    include_str!("../page/camera.js"),
    include_str!("../page/symbols.js"),
    include_str!("../page/tiles.js"),
    include_str!("../page/backdrop.js"),
    include_str!("../page/labels.js"),
    include_str!("../page/paint.js"),
    include_str!("../page/gestures.js"),
    include_str!("../page/columns.js"),
    include_str!("../page/card.js"),
    include_str!("../page/legend.js"),
    include_str!("../page/replay.js"),
    include_str!("../page/map.js"),
    include_str!("../page/search.js"),
    include_str!("../page/csv.js"),
    include_str!("../page/tables.js"),
    include_str!("../page/gaps.js"),
    include_str!("../page/groups.js"),
    include_str!("../page/curve.js"),
    include_str!("../page/banner.js"),
    include_str!("../page/main.js"),
];

fn escaped(text: &str) -> String {
    let visible = hitset_message::Message::new(text).to_string();
    visible.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// JSON that cannot end its `script` element, nor start a comment in it.
pub(crate) fn embedded(data: &Value) -> String {
    data.to_string().replace('<', r"\u003c")
}

/// The modules as one. Their imports go, since all their names then share a scope.
fn script() -> String {
    let mut is_in_an_import = false;
    let is_kept = |line: &&str| {
        let is_of_an_import = is_in_an_import || line.starts_with("import ");
        is_in_an_import = is_of_an_import && !line.ends_with(';');
        !is_of_an_import
    };
    MODULES.iter().flat_map(|module| module.lines()).filter(is_kept).collect::<Vec<_>>().join("\n")
}

fn list_items(texts: &[String]) -> String {
    texts.iter().map(|text| format!("<li>{}</li>", escaped(text))).collect()
}

/// The answer in words. Under a title, the headline comes second.
fn header(words: &Words, title: Option<&str>) -> String {
    let [question, headline, sentences, meaning] =
        [&words.question, &words.headline, &words.sentences.join(" "), &words.meaning]
            .map(|text| escaped(text));
    let top = match title.map(escaped) {
        Some(title) => format!("<h1>{title}</h1>\n<p class=\"headline\">{headline}</p>"),
        None => format!("<h1>{headline}</h1>"),
    };
    let figure = |(value, label): &(String, String)| {
        format!("<li><strong>{}</strong> {}</li>", escaped(value), escaped(label))
    };
    let figures: String = words.figures.iter().map(figure).collect();
    format!(
        r#"<header>
<p class="question">{question}</p>
{top}
<ul class="figures">{figures}</ul>
<p>{sentences}</p>
<p>{meaning}</p>
</header>"#
    )
}

pub(crate) fn page(words: &Words, remarks: &[String], data: &Value, options: &Options) -> String {
    let (header, title) = (
        header(words, options.title.as_deref()),
        escaped(options.title.as_ref().unwrap_or(&words.headline)),
    );
    let (remarks, inputs, credit) =
        (list_items(remarks), list_items(&words.inputs), escaped(&words.credit));
    let inputs = match inputs.is_empty() {
        true => inputs,
        false => format!(r#"<h2>How the inputs were read</h2><ul class="inputs">{inputs}</ul>"#),
    };
    let (data, script) = (embedded(data), script());
    let tile_origin = options.tiles.as_ref().map_or("", |tiles| &tiles.origin);
    let layout = if options.is_map_alone { "map-alone" } else { "whole" };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: {tile_origin}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body class="{layout}">
{header}
<main>
<noscript><p>The map and the tables need a browser that runs scripts.</p></noscript>
<div id="map"></div>
<ul class="remarks">{remarks}</ul>
<div id="sections"></div>
</main>
<footer>{inputs}<p>{credit}</p></footer>
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}
</script>
</body>
</html>
"#
    )
}
