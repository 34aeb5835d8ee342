//! The colours of a drawing, all pale enough for black text.

/// For the federation, which has no hue.
const NEUTRAL: u32 = 0xEEEEEE;
/// For calls that have no route.
pub(super) const BROKEN: &str = "#c22a35";
/// A matrix's cells, by weight.
pub(super) const SHADES: [&str; 4] = ["#e4e6fa", "#c6c9f4", "#a5a9ed", "#868ce6"];

/// A pale form of a domain's hue, as `0xRRGGBB`.
pub(super) fn fill(hue: Option<u16>) -> u32 {
    hue.map_or(NEUTRAL, |hue| rgb(hue, 0.87))
}

/// The domain's colour as the app has it, for a mark that bears no text.
pub(super) fn mark(hue: u16) -> u32 {
    rgb(hue, 0.4)
}

/// As CSS converts `hsl()`.
fn rgb(hue: u16, lightness: f64) -> u32 {
    const SATURATION: f64 = 0.62;
    let channel = |offset: f64| {
        let at = (offset + f64::from(hue) / 30.0) % 12.0;
        let reach = SATURATION * lightness.min(1.0 - lightness);
        (255.0 * (lightness - reach * (at - 3.0).min(9.0 - at).clamp(-1.0, 1.0))).round() as u32
    };
    channel(0.0) << 16 | channel(8.0) << 8 | channel(4.0)
}
