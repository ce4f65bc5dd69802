"""The reader of layers: formats, coordinate systems, and files that cannot be used."""

import socket

import pytest
import shapely
from pytest import approx

from engine.scenario import ScenarioError, limits
from engine.scenario.files.layers.reading import NoSystem, layer_bytes, read_layer
from tests.layers import STANDS, files, geojson, named, projected, write, zipped

CENTRES = [24, 61.5, 24.1, 61.52]
ROAD = [shapely.LineString([(24, 61.5), (24.1, 61.5)])]


def centres(layer):
    return approx(shapely.get_coordinates(shapely.centroid(layer.geometries)).ravel().tolist(), abs=1e-5)


def kml(body):
    return (
        f'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'.encode()
    )


def placemark(name, more=""):
    return f"<Placemark><name>{name}</name>{more}<Point><coordinates>24, 61.5</coordinates></Point></Placemark>"


def wkt(geometries, start=""):
    return f'id,volume,geom\nA,150,"{start}{geometries[0]}"\nB,200,"{start}{geometries[1]}"'.encode()


FORMATS = {
    "shapefile": lambda: zipped(files("stands.shp")),
    "shapefile from a Mac": lambda: zipped(
        {f"Kartor/{name.upper()}": data for name, data in files("stands.shp").items()}
        | {"__MACOSX/Kartor/._STANDS.SHP": b"\0\5", "about.xlsx": zipped({"[Content_Types].xml": b""})}
    ),
    "shapefile without its index": lambda: zipped(files("stands.shp"), ".shx"),
    "shapefile in feet": lambda: zipped(files("stands.shp", system="+proj=utm +zone=35 +datum=WGS84 +units=us-ft")),
    "GeoPackage": lambda: files("s.gpkg", system="EPSG:3006")["s.gpkg"],
    "zipped GeoPackage": lambda: zipped(files("s.gpkg")),
    "File Geodatabase": lambda: zipped(files("s.gdb", columns={"id": ["A", "B"], "volume": [150.0, 200.0]})),
    "KMZ": lambda: zipped(files("doc.kml", columns={"volume": [150, 200]}, system="EPSG:4326", driver="KML")),
    "GeoJSON on an old datum": lambda: files("s.geojson", system="EPSG:2393")["s.geojson"],
    "GeoJSON with heights": lambda: geojson(list(shapely.force_3d(STANDS, 130)), crs=named("EPSG:4979")),
    "WKT": lambda: wkt(STANDS),
    "WKT with an SRID": lambda: wkt(projected(STANDS, 3067), "SRID=3067;"),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_gives_the_same_features(kind):
    layer = read_layer(FORMATS[kind]())
    assert (centres(layer), layer.warnings) == (CENTRES, ())
    assert list(map(float, layer.attributes["volume"])) == [150, 200]


@pytest.mark.parametrize("name", ["stands.shp", "stands.gdb"])
def test_a_path_brings_the_files_that_belong_to_it(tmp_path, name):
    write(tmp_path / "other.shp", ROAD, {})
    layer = read_layer(layer_bytes(write(tmp_path / name, columns={"id": ["A", "B"]})))
    assert (centres(layer), layer.names, layer.attributes["id"]) == (CENTRES, ("stands",), ["A", "B"])


@pytest.mark.parametrize(
    "system", ["urn:ogc:def:crs:EPSG:6.3:3067", "http://www.opengis.net/def/crs/EPSG/0/3067", "3067", "epsg 3067"]
)
def test_a_system_is_known_by_any_spelling_of_its_code(system):
    assert centres(read_layer(geojson(projected(STANDS, 3067), crs=named(system)))) == CENTRES


@pytest.mark.parametrize(
    "content",
    [
        lambda: zipped(files("stands.shp"), ".prj"),
        lambda: geojson(projected(STANDS, 3067)),
        lambda: geojson(projected(STANDS, 3067), crs=named("EPSG:4326")),
        lambda: geojson(projected(STANDS, 3067), crs=named("our own grid")),
        lambda: wkt(projected(STANDS, 3067)),
    ],
    ids=["no .prj", "unnamed", "misnamed", "unknown", "WKT"],
)
def test_a_layer_without_a_usable_system_asks_for_one(content):
    with pytest.raises(NoSystem, match="340386"):
        read_layer(content())
    with pytest.raises(NoSystem, match='"Finland" is no coordinate system'):
        read_layer(content(), system="Finland")
    assert centres(read_layer(content(), system="EPSG:3067")) == CENTRES


def test_the_layer_of_the_wanted_kind_is_read_unless_one_is_named(tmp_path):
    write(path := tmp_path / "forest.gpkg", ROAD, {}, layer="roads")
    content = write(path, layer="Stands").read_bytes()
    assert (read_layer(content).name, read_layer(content, wanted="lines").name) == ("Stands", "roads")
    assert read_layer(content, "ROADS").geometries[0].geom_type == "LineString"
    with pytest.raises(ScenarioError, match=r'no layer "mills"\. It has roads, Stands'):
        read_layer(content, "mills")


@pytest.mark.parametrize(("name", "encoding"), [("Sjöåsen", "cp1252"), ("Южный лес", "cp1251"), ("Łąka", "utf-8")])
@pytest.mark.parametrize("without", [(), ".cpg"])
def test_a_shapefiles_names_are_read_whether_or_not_it_names_their_encoding(name, encoding, without):
    content = zipped(files("s.shp", columns={"id": [name, "B"]}, encoding=encoding.upper()), without)
    assert read_layer(content).attributes["id"] == [name, "B"]


def test_kml_has_its_folders_and_the_columns_in_its_descriptions():
    table = (
        "<table><tr><td>VOL</td>\n<td>150</td></tr><tr bgcolor='#D4E4F3'><td>X</td><td>&lt;Null&gt;</td></tr></table>"
    )
    stand = placemark("A", f"<description><![CDATA[{table}]]></description>")
    content = kml(f"<Folder><name>Stands</name>{stand}</Folder><Folder><name>Mills</name>{placemark('M')}</Folder>")
    assert read_layer(content).attributes["name"] == ["A", "M"]
    assert read_layer(content, "Stands").attributes == {"name": ["A"], "VOL": ["150"], "X": [""]}


def test_an_openstreetmap_extract_gives_its_ways():
    nodes = '<node id="1" lat="61.5" lon="24"/><node id="2" lat="61.5" lon="24.1"/>'
    way = '<way id="5"><nd ref="1"/><nd ref="2"/><tag k="highway" v="track"/></way>'
    layer = read_layer(f'<?xml version="1.0"?><osm version="0.6">{nodes}{way}</osm>'.encode(), columns=["highway"])
    assert (layer.driver, layer.attributes, centres(layer)) == ("OSM", {"highway": ["track"]}, [24.05, 61.5])


@pytest.mark.parametrize(
    ("more", "has"),
    [
        ({"exceededTransferLimit": True}, "only the first 2"),
        ({"numberMatched": 1500, "numberReturned": 2}, "2 of 1,500"),
        ({"totalFeatures": 3}, "2 of 3"),
        ({"links": [{"rel": "next"}]}, "only the first 2"),
        ({"numberMatched": 2, "totalFeatures": "unknown", "exceededTransferLimit": False}, None),
    ],
)
def test_a_download_that_was_cut_short_says_how_much_came(more, has):
    doubts = read_layer(geojson(**more)).warnings
    assert [("incomplete" in d.advice, has in d.advice) for d in doubts] == [(True, True)] * bool(has)


def test_axes_that_can_only_be_swapped_are_turned_with_a_warning():
    layer = read_layer(geojson([shapely.Point(55, -124)]))
    assert (centres(layer), "axes swapped" in layer.warnings[0].advice) == ([-124, 55], True)


def test_a_layer_outside_its_systems_area_is_warned_of_and_can_be_swapped():
    content = geojson(shapely.transform(projected(STANDS, 3067), lambda xy: xy[:, ::-1]), crs=named("EPSG:3067"))
    assert "axes look swapped" in read_layer(content).warnings[0].advice
    assert centres(read_layer(content, swap=True)) == CENTRES


def test_no_reference_to_another_file_or_address_is_followed(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        link = f"<NetworkLink><Link><href>{address}</href></Link></NetworkLink>"
        source = f"<OGRVRTLayer name='s'><SrcDataSource>{write(tmp_path / 's.gpkg')}</SrcDataSource></OGRVRTLayer>"
        virtual = f"<OGRVRTDataSource>{source}</OGRVRTDataSource>".encode()
        linked = geojson(crs={"type": "link", "properties": {"href": address}})
        for content in (kml(link), linked, virtual, zipped({"s.shp": virtual}), zipped({"s.gpkg": virtual})):
            with pytest.raises(ScenarioError):
                read_layer(content)
        assert "never followed" in read_layer(kml(link + placemark("A"))).warnings[0].advice
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: files("s.shp")["s.shp"], "Zip it with the .dbf"),
        (lambda: zipped(files("s.shp"), ".shp"), "holds no layer"),
        (lambda: zipped(files("s.shp"))[:-30], "zip file is damaged"),
        (lambda: zipped(files("s.shp") | {"s.shp": files("s.shp")["s.shp"][:-40]}), "s.shp is incomplete"),
        (lambda: files("s.gpkg")["s.gpkg"][:9000], "GeoPackage is damaged"),
        (lambda: kml(placemark("A"))[:-9], "KML is damaged"),
        (lambda: kml(placemark("A").replace("61.5", "north")), "Placemark 1 has coordinates"),
        (lambda: geojson()[:-9], "may be incomplete"),
        (lambda: b'{"spatialReference": {"wkid": 3005}, "features": []}', "f=geojson"),
        (lambda: geojson([shapely.Point(24, 61), shapely.Point(24, 99)]), "Feature 2 has the coordinates 24, 99"),
        (lambda: b"id,volume\nA,1", "holds no layer"),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_used_says_why(content, cause):
    with pytest.raises(ScenarioError, match=cause):
        read_layer(content())


def test_the_limits_hold_before_a_layer_is_read(monkeypatch):
    content = zipped(files("s.shp"))
    with pytest.raises(ScenarioError, match="limit of 1 features"):
        read_layer(content, most_features=1)
    monkeypatch.setattr(limits, "LAYER_BYTES", 100_000)
    with pytest.raises(ScenarioError, match=r"limit of 0\.1 MB"):
        read_layer(zipped({"s.shp": bytes(100_001)}))
