//! The units of measure that readings and thresholds can be converted between.

/// The spellings of a unit, its quantity, and the factor and offset that lead to that quantity's first unit.
const UNITS: &[(&[&str], &str, f64, f64)] = &[
    (&["°C", "ºC", "℃", "C", "degC", "Celsius", "°Celsius", "GradC"], "temperature", 1.0, 0.0),
    (&["°F", "ºF", "℉", "F", "degF", "Fahrenheit"], "temperature", 5.0 / 9.0, -160.0 / 9.0),
    (&["K", "Kelvin"], "temperature", 1.0, -273.15),
    (&["Pa"], "pressure", 1.0, 0.0),
    (&["hPa", "mbar"], "pressure", 1e2, 0.0),
    (&["kPa"], "pressure", 1e3, 0.0),
    (&["bar"], "pressure", 1e5, 0.0),
    (&["MPa"], "pressure", 1e6, 0.0),
    (&["psi"], "pressure", 6_894.757_293_168, 0.0),
    (&["mm"], "length", 1.0, 0.0),
    (&["µm", "μm", "um"], "length", 1e-3, 0.0),
    (&["cm"], "length", 10.0, 0.0),
    (&["m"], "length", 1e3, 0.0),
    (&["in", "inch"], "length", 25.4, 0.0),
    (&["mm/s"], "speed", 1.0, 0.0),
    (&["m/s"], "speed", 1e3, 0.0),
    (&["m/min"], "speed", 1e3 / 60.0, 0.0),
    (&["in/s", "ips"], "speed", 25.4, 0.0),
    (&["s", "sec"], "time", 1.0, 0.0),
    (&["ms"], "time", 1e-3, 0.0),
    (&["min"], "time", 60.0, 0.0),
    (&["h", "hr", "hours", "Std"], "time", 3600.0, 0.0),
    (&["A"], "current", 1.0, 0.0),
    (&["mA"], "current", 1e-3, 0.0),
    (&["V"], "voltage", 1.0, 0.0),
    (&["mV"], "voltage", 1e-3, 0.0),
    (&["kV"], "voltage", 1e3, 0.0),
    (&["W"], "power", 1.0, 0.0),
    (&["kW"], "power", 1e3, 0.0),
    (&["N"], "force", 1.0, 0.0),
    (&["kN"], "force", 1e3, 0.0),
    (&["rpm", "1/min", "U/min"], "rotation", 1.0, 0.0),
];

/// From one unit of measure to another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conversion {
    factor: f64,
    offset: f64,
}

impl Conversion {
    const NONE: Self = Self { factor: 1.0, offset: 0.0 };

    /// None if they are not known to measure the same thing. An empty unit stands for the other.
    pub fn between(from: &str, to: &str) -> Option<Self> {
        let [from, to] = [from, to].map(|unit| unit.replace(char::is_whitespace, ""));
        if from == to || from.is_empty() || to.is_empty() {
            return Some(Self::NONE);
        }
        let find = |unit: &str| {
            // The case of a first m tells milli from mega.
            let spells = |one: &&str| {
                one.eq_ignore_ascii_case(unit) && (one.starts_with('m') == unit.starts_with('m') || *one == "min")
            };
            UNITS.iter().find(|known| known.0.iter().any(spells))
        };
        match (find(&from), find(&to)) {
            (Some(from), Some(to)) if from.1 == to.1 => {
                Some(Self { factor: from.2 / to.2, offset: (from.3 - to.3) / to.2 })
            }
            (None, None) if from.eq_ignore_ascii_case(&to) && from.starts_with('m') == to.starts_with('m') => {
                Some(Self::NONE)
            }
            _ => None,
        }
    }

    /// Rounded, so that 176 °F is not a hair above 80 °C.
    pub fn value(self, value: f64) -> f64 {
        if self == Self::NONE {
            return value;
        }
        let converted = value * self.factor + self.offset;
        if (1e-3..1e6).contains(&converted.abs()) || self.offset != 0.0 && converted.abs() < 1.0 {
            (converted * 1e9).round() / 1e9
        } else {
            converted
        }
    }

    /// For an accuracy, which has no zero point.
    pub(crate) fn difference(self, difference: f64) -> f64 {
        Self { offset: 0.0, ..self }.value(difference)
    }
}
