//! Puts a report's words, data, style and script into one page.

use serde_json::Value;

use crate::Tiles;
use crate::words::Words;

const STYLE: &str = include_str!("../page/style.css");
/// Each module comes after those that it imports.
const MODULES: [&str; 13] = [
    include_str!("../page/dom.js"),
    include_str!("../page/data.js"),
    include_str!("../page/camera.js"),
    include_str!("../page/symbols.js"),
    include_str!("../page/tiles.js"),
    include_str!("../page/paint.js"),
    include_str!("../page/gestures.js"),
    include_str!("../page/details.js"),
    include_str!("../page/map.js"),
    include_str!("../page/tables.js"),
    include_str!("../page/groups.js"),
    include_str!("../page/curve.js"),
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
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines.filter(|line| !line.starts_with("import ")).collect::<Vec<_>>().join("\n")
}

pub(crate) fn page(
    words: &Words,
    inputs: &[String],
    remarks: &[String],
    data: &Value,
    tiles: Option<&Tiles>,
) -> String {
    let [question, headline, sentences, basis] =
        [&words.question, &words.headline, &words.sentences.join(" "), &words.basis]
            .map(|text| escaped(text));
    let figure = |(value, label): &(String, String)| {
        format!("<li><strong>{}</strong> {}</li>", escaped(value), escaped(label))
    };
    let figures: String = words.figures.iter().map(figure).collect();
    let [remarks, inputs] = [remarks, inputs].map(|texts| {
        texts.iter().map(|text| format!("<li>{}</li>", escaped(text))).collect::<String>()
    });
    let inputs = match inputs.is_empty() {
        true => inputs,
        false => format!(r#"<p>How the inputs were read:</p><ul class="inputs">{inputs}</ul>"#),
    };
    let (data, script) = (embedded(data), script());
    let tile_origin = tiles.map_or("", |tiles| &tiles.origin);
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: {tile_origin}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{headline}</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<p class="question">{question}</p>
<h1>{headline}</h1>
<ul class="figures">{figures}</ul>
<p>{sentences}</p>
</header>
<main>
<noscript><p>The map and the tables need a browser that runs scripts.</p></noscript>
<div id="map"></div>
<ul class="remarks">{remarks}</ul>
<div id="sections"></div>
</main>
<footer>{basis}{inputs}</footer>
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}
</script>
</body>
</html>
"#
    )
}
