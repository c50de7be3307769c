//! The keys with which a GeoTIFF states its coordinate system. Their numbers are those of the OGC GeoTIFF
//! standard, version 1.1.

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const DATUM: u16 = 2050;
const PRIME_MERIDIAN: u16 = 2061;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;

const GEOGRAPHIC_MODEL: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32_767;
/// The tag that holds the keys whose values are real numbers.
const DOUBLES_TAG: u16 = 34_736;
/// Esri's programs and GDAL put a whole definition into a citation, after these words.
const DEFINITION_MARK: &str = "ESRI PE String = ";
const WGS_84_SEMI_MAJOR_AXIS: f64 = 6_378_137.0;

/// The methods that population grids come in, each with its name in PROJ.
const METHODS: [(u16, &str); 9] = [
    (1, "tmerc"),
    (7, "merc"),
    (8, "lcc"),
    (9, "lcc"),
    (10, "laea"),
    (11, "aea"),
    (12, "aeqd"),
    (24, "sinu"),
    (28, "cea"),
];

/// Each parameter of PROJ, with the keys that may hold it. Which one does depends on the method and the writer.
const ANGLES_AND_SCALES: [(&str, &[u16]); 6] = [
    ("lat_0", &[3081, 3085, 3089]),
    ("lon_0", &[3080, 3084, 3088]),
    ("lat_1", &[3078, 3081]),
    ("lat_2", &[3079]),
    ("lat_ts", &[3078]),
    ("k_0", &[3092, 3093]),
];
const FALSE_ORIGIN: [(&str, &[u16]); 2] =
    [("x_0", &[3082, 3086, 3090]), ("y_0", &[3083, 3087, 3091])];

pub(super) struct GeoKeys {
    /// A header of four numbers, and four for each key: its number, where its value is, how many values it
    /// has, and the value or its position.
    pub directory: Vec<u16>,
    pub doubles: Vec<f64>,
    /// All the citations, each of which ends in a vertical bar.
    pub citations: String,
}

impl GeoKeys {
    fn entry(&self, key: u16, location: u16) -> Option<u16> {
        let mut entries = self.directory.chunks_exact(4).skip(1);
        entries.find(|entry| entry[..2] == [key, location]).map(|entry| entry[3])
    }

    fn short(&self, key: u16) -> Option<u16> {
        self.entry(key, 0)
    }

    /// A key's code in EPSG's registry, unless the file has a definition of its own.
    fn code(&self, key: u16) -> Option<u16> {
        self.short(key).filter(|code| ![0, USER_DEFINED].contains(code))
    }

    fn double(&self, key: u16) -> Option<f64> {
        self.doubles.get(usize::from(self.entry(key, DOUBLES_TAG)?)).copied()
    }

    /// Whether the file ties its map to the centres of cells, and not to their corners.
    pub fn is_pixel_a_point(&self) -> bool {
        self.short(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    /// The system as a code or a definition. One that cannot be put into words here comes as a text that is
    /// no definition, so that it is refused as unknown and not taken for another.
    pub fn system(&self) -> Option<String> {
        let is_geographic = match self.short(MODEL_TYPE) {
            Some(model) => model == GEOGRAPHIC_MODEL,
            None => self.short(PROJECTED_SYSTEM).or(self.short(METHOD)).is_none(),
        };
        let key = if is_geographic { GEOGRAPHIC_SYSTEM } else { PROJECTED_SYSTEM };
        if let Some(code) = self.code(key) {
            return Some(format!("EPSG:{code}"));
        }
        if let Some((_, rest)) = self.citations.split_once(DEFINITION_MARK) {
            return rest.split('|').next().map(str::to_owned);
        }
        let states_any = [GEOGRAPHIC_SYSTEM, PROJECTED_SYSTEM, METHOD]
            .iter()
            .any(|&key| self.short(key).is_some());
        let defined = match is_geographic {
            true => self.earth().map(|earth| format!("+proj=longlat {earth}")),
            false => self.projection(),
        };
        let name = self.citations.split('|').next().unwrap_or_default();
        defined.or_else(|| states_any.then(|| format!("user-defined {name}")))
    }

    /// The figure of the earth in PROJ's words, if its datum is as good as WGS 84.
    fn earth(&self) -> Option<String> {
        /// WGS 84, NAD83, ETRS89 and GDA94, whose datums have these numbers plus 2000.
        const MODERN_SYSTEMS: [u16; 4] = [4326, 4269, 4258, 4283];
        let system =
            self.code(GEOGRAPHIC_SYSTEM).or(self.code(DATUM).map(|own| own.wrapping_sub(2000)));
        let radius = self.double(SEMI_MAJOR_AXIS);
        let is_a_sphere = self.double(INVERSE_FLATTENING) == Some(0.0)
            || (radius.is_some() && self.double(SEMI_MINOR_AXIS) == radius);
        let is_modern = match system {
            Some(code) => MODERN_SYSTEMS.contains(&code),
            None => radius == Some(WGS_84_SEMI_MAJOR_AXIS),
        };
        match radius {
            _ if self.double(PRIME_MERIDIAN).is_some_and(|degrees| degrees != 0.0) => None,
            Some(radius) if is_a_sphere => Some(format!("+a={radius} +b={radius}")),
            _ => is_modern.then(|| "+datum=WGS84".to_owned()),
        }
    }

    fn projection(&self) -> Option<String> {
        let (earth, metres) = (self.earth()?, self.metres_in_a_unit()?);
        let mut words = vec![match self.code(PROJECTION) {
            Some(code @ 16_001..=16_060) => format!("+proj=utm +zone={}", code - 16_000),
            Some(code @ 16_101..=16_160) => format!("+proj=utm +zone={} +south", code - 16_100),
            _ => {
                let method = self.short(METHOD)?;
                format!("+proj={}", METHODS.iter().find(|(own, _)| *own == method)?.1)
            }
        }];
        let is_conic = ["+proj=lcc", "+proj=aea"].contains(&&*words[0]);
        let applies = |name: &str| match name {
            "lat_1" | "lat_2" => is_conic,
            "lat_ts" => !is_conic,
            _ => true,
        };
        for (parameters, factor) in [(&ANGLES_AND_SCALES[..], 1.0), (&FALSE_ORIGIN, metres)] {
            for (name, keys) in parameters.iter().filter(|(name, _)| applies(name)) {
                let value = keys.iter().find_map(|&key| self.double(key));
                words.extend(value.map(|value| format!("+{name}={}", value * factor)));
            }
        }
        let unit =
            if metres == 1.0 { "+units=m".to_owned() } else { format!("+to_meter={metres}") };
        Some(format!("{} {earth} {unit}", words.join(" ")))
    }

    fn metres_in_a_unit(&self) -> Option<f64> {
        match self.code(LINEAR_UNIT) {
            None => Some(self.double(LINEAR_UNIT_SIZE).unwrap_or(1.0)),
            Some(9001) => Some(1.0),
            Some(9002) => Some(0.3048),
            Some(9003) => Some(1200.0 / 3937.0),
            Some(9036) => Some(1000.0),
            Some(_) => None,
        }
    }
}
