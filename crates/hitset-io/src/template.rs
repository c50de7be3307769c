//! A template, from its name or from WKT.

use hitset_formats::{Geometry, Shape, from_wkt};
use hitset_online::{Error, ErrorKind, Template};

/// Reads `regular:K[:DEGREES]`, `ellipse:A,B[,DEGREES]`, `lp:P` or a WKT polygon.
pub fn parse_template(text: &str) -> Result<Template, Error> {
    let text = text.trim();
    let refuse = |cause: &str| {
        Error::new(
            ErrorKind::Value,
            format!(
                "a template is regular:K[:DEGREES], ellipse:A,B[,DEGREES], lp:P or one WKT polygon{cause}"
            ),
        )
    };
    let Some((name, rest)) = text.split_once(':') else {
        return match from_wkt(text)
            .and_then(Geometry::into_shape)
            .map_err(|fault| refuse(&format!(": {}", fault.text())))?
            .shape
        {
            Shape::Polygons(parts) if parts.len() == 1 => Template::polygon(&parts[0]),
            _ => Err(refuse("")),
        };
    };
    let name = name.to_ascii_lowercase();
    let numbers = rest
        .split(if name == "regular" { ':' } else { ',' })
        .map(|number| number.trim().parse::<f64>());
    match (name.as_str(), numbers.collect::<Result<Vec<_>, _>>().as_deref()) {
        ("regular", Ok([sides, turn @ ..])) if sides.fract() == 0.0 && turn.len() < 2 => {
            Template::regular(*sides as usize, turn.iter().sum::<f64>() + 0.0)
        }
        ("ellipse", Ok([a, b, turn @ ..])) if turn.len() < 2 => {
            Template::ellipse(*a, *b, turn.iter().sum::<f64>() + 0.0)
        }
        ("lp", Ok([exponent])) => Template::lp(*exponent),
        _ => Err(refuse("")),
    }
}
