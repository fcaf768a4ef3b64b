//! Reads meshes from STL files, binary or text, and from OBJ files.

use crate::{Diagnostic, MAX_TRIANGLES, Mesh, decode_text};

type Point = [f64; 3];
type Triangle = [Point; 3];
type Read<T> = Result<T, Diagnostic>;

/// Cutting a face into triangles takes time with the square of its corners.
const MOST_CORNERS: usize = 5000;

/// The mesh of a file on a grid of micrometres, with its least coordinates at 0. The file's numbers are in a unit of
/// `metres`. Without that, its longest side is taken as one metre.
pub(crate) fn read(bytes: &[u8], metres: Option<f64>) -> Read<Mesh> {
    let triangles = match binary_stl(bytes) {
        Some(triangles) => triangles?,
        None => text(&decode_text(bytes).map_err(|_| unknown_format())?)?,
    };
    let corners = || triangles.iter().flatten();
    if !corners().flatten().all(|coordinate| coordinate.is_finite()) {
        return Err(Diagnostic::new("a coordinate of the mesh is not a number"));
    }
    let least = [0, 1, 2].map(|axis| corners().map(|point| point[axis]).fold(f64::INFINITY, f64::min));
    let longest = corners().flat_map(|point| [0, 1, 2].map(|axis| point[axis] - least[axis])).fold(0.0, f64::max);
    let scale = metres.map_or(1e6 / longest, |metres| metres * 1e6);
    if longest * scale > 1e9 {
        return Err(Diagnostic::new("the mesh is more than a kilometre long").with_hint("check its unit"));
    }
    let on_grid = |point: Point| [0, 1, 2].map(|axis| ((point[axis] - least[axis]) * scale).round() as u32);
    Mesh::welded(triangles.iter().map(|triangle| triangle.map(on_grid)))
}

fn unknown_format() -> Diagnostic {
    Diagnostic::new("this is no STL or OBJ file with faces, or it is cut off")
}

fn too_many() -> Diagnostic {
    Diagnostic::new(format!("the mesh has more than {MAX_TRIANGLES} triangles")).with_hint("export it more coarsely")
}

/// Only the length tells a binary file, since some programs begin its header with `solid` too.
fn binary_stl(bytes: &[u8]) -> Option<Read<Vec<Triangle>>> {
    let (count, records) = bytes.get(80..)?.split_first_chunk::<4>()?;
    let count = u32::from_le_bytes(*count) as usize;
    if count == 0 || records.len() / 50 != count {
        return None;
    }
    let number =
        |record: &[u8], at: usize| f64::from(f32::from_le_bytes([0, 1, 2, 3].map(|byte| record[4 * at + byte])));
    let triangle = |record: &[u8]| [3, 6, 9].map(|corner| [0, 1, 2].map(|axis| number(record, corner + axis)));
    Some(if count > MAX_TRIANGLES { Err(too_many()) } else { Ok(records.chunks_exact(50).map(triangle).collect()) })
}

/// The two text formats share no keyword, so one pass reads either.
fn text(text: &str) -> Read<Vec<Triangle>> {
    let (mut points, mut corners, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
    let (joined, mut is_in_solid) = (text.replace("\r\n", "\n").replace("\\\n", " "), false);
    for (line, number) in joined.split(['\n', '\r']).zip(1..) {
        let mut words = line.split('#').next().unwrap_or_default().split_whitespace();
        let fault = |cause: &str| Diagnostic::new(cause).on_line(number);
        match &*words.next().unwrap_or_default().to_ascii_lowercase() {
            "v" => points.push(point(words).ok_or_else(|| fault("a point needs three numbers"))?),
            "vertex" => corners.push(point(words).ok_or_else(|| fault("a vertex needs three numbers"))?),
            "f" => {
                let face = words.map(|word| corner(word, &points)).collect::<Option<Vec<_>>>();
                let face = face.ok_or_else(|| fault("this face names a point that does not stand before it"))?;
                triangles.extend(cut(&face).map_err(fault)?);
            }
            "endloop" => triangles.extend(cut(&std::mem::take(&mut corners)).map_err(fault)?),
            keyword @ ("solid" | "endsolid") => is_in_solid = keyword == "solid",
            "surf" => return Err(fault("this is a curved surface").with_hint("export it as polygons")),
            _ => {}
        }
        if triangles.len() > MAX_TRIANGLES {
            return Err(too_many());
        }
    }
    if triangles.is_empty() || is_in_solid { Err(unknown_format()) } else { Ok(triangles) }
}

/// Some programs write the decimal comma of their country.
fn point<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<Point> {
    let mut next = || words.next()?.replace(',', ".").parse().ok();
    Some([next()?, next()?, next()?])
}

/// `7`, `7/2/3`, or `-1` for the latest point.
fn corner(word: &str, points: &[Point]) -> Option<Point> {
    let index: isize = word.split('/').next()?.parse().ok()?;
    let position = if index < 0 { points.len().checked_add_signed(index) } else { index.unsigned_abs().checked_sub(1) };
    points.get(position?).copied()
}

/// The triangles of a face, which need not be convex. They turn the way that it does.
fn cut(face: &[Point]) -> Result<Vec<Triangle>, &'static str> {
    match face {
        [] | [_] | [_, _] => return Err("a face needs three corners or more"),
        [a, b, c] => return Ok(vec![[*a, *b, *c]]),
        _ if face.len() > MOST_CORNERS => return Err("this face has too many corners; export triangles"),
        _ if !face.iter().flatten().all(|it| it.is_finite()) => {
            return Err("a coordinate of this face is not a number");
        }
        _ => {}
    }
    let area = |corners: &[Point], axis: usize| {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| a[u] * b[v] - a[v] * b[u]).sum::<f64>()
    };
    let axis = (0..3).max_by(|a, b| area(face, *a).abs().total_cmp(&area(face, *b).abs())).unwrap_or(0);
    let flat: Vec<_> = face.iter().flat_map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3]]).collect();
    let indices = earcutr::earcut(&flat, &[], 2).map_err(|_| "this face cannot be cut into triangles")?;
    let is_anticlockwise = area(face, axis) > 0.0;
    let triangles = indices.chunks_exact(3).map(|at| {
        let [a, b, c] = [face[at[0]], face[at[1]], face[at[2]]];
        if (area(&[a, b, c], axis) > 0.0) == is_anticlockwise { [a, b, c] } else { [a, c, b] }
    });
    Ok(triangles.collect())
}
