//! Respells the names that Esri's `.prj` files give to projections, which the parser lacks.

/// Each with the parser's name for the same method.
const PROJECTIONS: [(&str, &str); 10] = [
    ("Albers", "Albers_Equal_Area"),
    ("Albers_Conic_Equal_Area", "Albers_Equal_Area"),
    ("Gauss_Kruger", "Transverse_Mercator"),
    ("Hotine_Oblique_Mercator_Azimuth_Center", "Hotine_Oblique_Mercator_Variant_B"),
    ("Hotine_Oblique_Mercator_Azimuth_Natural_Origin", "Hotine_Oblique_Mercator_Variant_A"),
    ("IGAC_Plano_Cartesiano", "Colombia_Urban"),
    ("Rectified_Skew_Orthomorphic_Center", "Hotine_Oblique_Mercator_Variant_B"),
    ("Rectified_Skew_Orthomorphic_Natural_Origin", "Hotine_Oblique_Mercator_Variant_A"),
    ("Stereographic_North_Pole", "Polar_Stereographic"),
    ("Stereographic_South_Pole", "Polar_Stereographic"),
];

/// The error is for a definition that the parser would take for another.
pub(crate) fn respelled(definition: &str) -> Result<String, &'static str> {
    let is_krovak = definition.contains("PROJECTION[\"Krovak\"]");
    if is_krovak && !definition.contains("\"X_Scale\",-1") && !definition.contains("5514") {
        return Err("its axes point south and west");
    }
    if definition.contains("NAD27_US_National_Atlas") {
        return Ok("EPSG:9311".to_owned());
    }
    let quoted = |name: &str| format!("\"{name}\"");
    let Some((own, known)) = PROJECTIONS.iter().find(|(own, _)| definition.contains(&quoted(own)))
    else {
        return Ok(definition.to_owned());
    };
    let parameter = match *own {
        name if name.starts_with("Rectified") => ["XY_Plane_Rotation", "Rectified_Grid_Angle"],
        name if name.ends_with("Pole") => ["Standard_Parallel_1", "Standard_Parallel"],
        "IGAC_Plano_Cartesiano" => ["Height", "Projection_Plane_Origin_Height"],
        _ => [*own; 2],
    };
    Ok(definition
        .replace(&quoted(own), &quoted(known))
        .replace(&quoted(parameter[0]), &quoted(parameter[1])))
}
