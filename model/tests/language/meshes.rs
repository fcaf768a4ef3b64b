//! Solids from STL and OBJ files.

use mortise_model::{Family, Form, Variant};

use crate::{chosen, with_files};

const CORNERS: [[f32; 3]; 4] = [[5.0, 5.0, 5.0], [25.0, 5.0, 5.0], [5.0, 35.0, 5.0], [5.0, 5.0, 45.0]];
const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

fn solid(clauses: &str, bytes: &[u8]) -> Result<Variant, String> {
    let body =
        format!("shape {{ material m colour \"#808080\"\n mesh grip at (0, 0, 0) from \"g\" {clauses} material m }}");
    chosen(&with_files(&body, &[("g", bytes)])?, "")
}

/// In cubic millimetres. It is negative for a mesh that is inside out.
fn volume(variant: &Variant) -> i64 {
    let Form::Mesh { mesh, size } = &variant.solids()[0].form else { panic!("it is a mesh") };
    assert!(mesh.is_closed());
    let points = mesh.vertices(*size);
    let each = mesh.triangles().iter().map(|triangle| {
        let [a, b, c] = triangle.map(|at| points[at as usize]);
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
    });
    (each.sum::<f64>() / 6.0 * 1e9).round() as i64
}

fn binary_stl() -> Vec<u8> {
    let mut bytes = [format!("{:80}", "solid from a program that says so").as_bytes(), &4_u32.to_le_bytes()].concat();
    for face in FACES {
        bytes.extend([0; 12]);
        bytes.extend(face.iter().flat_map(|at| CORNERS[*at]).flat_map(f32::to_le_bytes).chain([0, 0]));
    }
    bytes
}

fn text_stl(faces: [[usize; 3]; 4]) -> String {
    let vertex = |at: usize| format!("   vertex {:e} {} {}\r\n", CORNERS[at][0], CORNERS[at][1], CORNERS[at][2]);
    let facets = faces.map(|face| {
        format!(" facet normal 0 0 0\r\n  outer loop\r\n{}  endloop\r\n endfacet\r\n", face.map(vertex).concat())
    });
    format!("solid grip\r\n{}endsolid grip\r\n", facets.concat())
}

#[test]
fn every_format_gives_the_same_product() {
    let points = CORNERS.map(|[x, y, z]| format!("v {x} {y} {z}\n")).concat();
    let obj = format!(
        "\u{feff}# made by hand\nmtllib g.mtl\n{points}vn 0 0 1\nf 1//1 3//1 2//1\nf 1/1 2/1 4/1\nf -3 -2 -1\nf 3 1 \\\n 4\n"
    );
    let inside_out = text_stl(FACES.map(|[a, b, c]| [a, c, b]));
    let expected = solid("in mm", &binary_stl()).unwrap();
    assert_eq!(volume(&expected), 4000);
    for text in [text_stl(FACES), inside_out, obj] {
        assert_eq!(solid("in mm", text.as_bytes()).unwrap().fingerprint(), expected.fingerprint(), "{text}");
    }
}

#[test]
fn a_mesh_is_stretched_and_mirrored_and_reads_back_from_source() {
    assert_eq!(volume(&solid("size (60 mm, 10 mm, 10 mm)", &binary_stl()).unwrap()), 1000);
    let [plain, mirrored] = ["in cm", "in cm mirrored"].map(|clauses| solid(clauses, &binary_stl()).unwrap());
    assert_eq!(volume(&mirrored), 4_000_000);
    assert_ne!(mirrored.fingerprint(), plain.fingerprint());
    let read = Family::parse(&mirrored.family().to_source().unwrap(), "").unwrap();
    assert_eq!(chosen(&read, "").unwrap().fingerprint(), mirrored.fingerprint());
}

#[test]
fn a_face_that_is_not_convex_is_cut_within_its_outline() {
    let outline = [[2, 1], [1, 1], [1, 2], [0, 2], [0, 0], [2, 0]];
    let points = [0, 1].map(|z| outline.map(|[x, y]| format!("v {x} {y} {z}\n")).concat()).concat();
    let sides: String = (1..=6).map(|at| format!("f {at} {} {} {}\n", at % 6 + 1, at % 6 + 7, at + 6)).collect();
    let variant = solid("in cm", format!("{points}f 6 5 4 3 2 1\nf 7 8 9 10 11 12\n{sides}").as_bytes()).unwrap();
    let Form::Mesh { mesh, .. } = &variant.solids()[0].form else { panic!("it is a mesh") };
    let is_in_notch = |triangle: &[u32; 3]| {
        (0..2).all(|axis| triangle.iter().map(|at| mesh.points()[*at as usize][axis]).sum::<u32>() > 30_000)
    };
    assert!(volume(&variant) == 3000 && !mesh.triangles().iter().any(is_in_notch));
}

#[test]
fn a_broken_mesh_is_refused() {
    let (stl, text) = (binary_stl(), text_stl(FACES));
    for (bytes, cause) in [
        (&stl[..stl.len() - 20], "cut off"),
        (&text.as_bytes()[..text.rfind(" facet").unwrap()], "cut off"),
        (b"v 0 0 0\nf 1 2 3\n", "g:2"),
        (b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "flat"),
        (b"v 0 0 0\nv 1 0 nan\nv 0 1 1\nf 1 2 3\n", "not a number"),
    ] {
        let fault = solid("in mm", bytes).unwrap_err();
        assert!(fault.contains(cause), "{fault}");
    }
    assert!(solid("", &stl).unwrap_err().contains("a mesh file has no unit"));
}
