import resource

from tool import PUMPKIN, SHELL, ToolTest


class Failures(ToolTest):
    def setUp(self):
        super().setUp()
        (self.folder / "out.ply").write_text("precious")

    def test_bad_usage(self):
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply")
        for pattern, *arguments in [
            ["name a command"],
            ["--output is required", "tessellate", PUMPKIN],
            ["takes no tangent", "loft", SHELL, "-o", "out.ply", "--closed", "--end-tangent", "0,0,1"],
            ["a direction", "loft", SHELL, "-o", "out.ply", "--start-tangent", "0,0"],
            ["--method takes spline", "loft", SHELL, "-o", "out.ply", "--method", "cubic"],
            ["must end in .ply", "tessellate", PUMPKIN, "-o", "out.fbx"],
            ["must end in .png", "render", PUMPKIN, "-o", "out.ply"],
            ["WIDTHxHEIGHT", "render", PUMPKIN, "-o", "a.png", "--size", "99999x1"],
            ["degrees", "render", PUMPKIN, "-o", "a.png", "--azimuth", "nan"],
            ["--uv needs", "tessellate", PUMPKIN, "-o", "a.stl", "--uv"],
            ["--backend takes", *mesh, "--backend", "cuda"],
            ["--tolerance takes", *mesh, "--tolerance", "0"],
            ["excludes", *mesh, "--tolerance", "1", "--level", "2"],
            ["--freeform needs", *mesh, "--freeform"],
            ["cutting for a view", "render", PUMPKIN, "-o", "a.png", "--pixels", "1", "--level", "2"],
            ["--fractional needs", "render", PUMPKIN, "-o", "a.png", "--fractional"],
            ["--fast", *mesh, "--fast"],
            *(["--level takes", *mesh, f"--level={level}"] for level in ("0", "-3", "2.5", "x")),
        ]:
            with self.subTest(pattern):
                self.refused(pattern, *arguments, status=2)

    def test_bad_input_names_the_file_and_line(self):
        whole = PUMPKIN.read_text().splitlines()
        for pattern, lines in {
            "in.bpt:10: the file is cut short": whole[:10],
            "in.bpt:3: 'NaN'": [*whole[:2], "NaN 0 0", *whole[3:]],
            "in.bpt:1: the count of patches is 999999999999": ["999999999999", *whole[1:]],
        }.items():
            (self.folder / "in.bpt").write_text("\n".join(lines))
            self.refused(pattern, "tessellate", "in.bpt", "-o", "out.ply")
        self.assertEqual(self.result("info", "in.bpt", status=1)["error"]["line"], 1)

    def test_a_loft_error_names_the_file(self):
        (self.folder / "one.csv").write_text("section,x,y,z\n1,0,0,0\n1,1,0,0\n")
        self.refused("one.csv: a loft needs", "loft", "one.csv", "--method=quadratic", "-o", "out.ply")

    def test_a_file_name_stays_text(self):
        self.refused(r"a\?\[2J\{0\}%s: cannot read", "info", "a\x1b[2J{0}%s")
        self.assertIn("cannot read", self.result("info", "\udcff.bpt", status=1)["error"]["message"])

    def test_too_many_triangles(self):
        self.refused("the limit is", "tessellate", PUMPKIN, "-o", "out.ply", "--level", 2048)

    def test_too_fine_a_tolerance(self):
        self.refused("finest possible", "tessellate", PUMPKIN, "-o", "out.ply", "--tolerance", 1e-9)

    def test_unwritable_output(self):
        self.refused("nowhere/a.ply: cannot write", "tessellate", PUMPKIN, "-o", "nowhere/a.ply")

    def test_a_write_that_fails_halfway(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

        mesh = ("tessellate", PUMPKIN, "-o", "out.ply", "--backend", "cpu")
        self.refused("out.ply: cannot write", *mesh, preexec_fn=limit_file_size)

    def test_no_vulkan_driver(self):
        none = {name: str(self.folder / "none.json") for name in ("VK_ICD_FILENAMES", "VK_DRIVER_FILES")}
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply")
        for command in [(*mesh, "--backend", "gpu"), ("render", PUMPKIN, "-o", "a.png"), ["devices"], ["bench"]]:
            self.refused("mesa-vulkan-drivers", *command, env=none)
        self.assertEqual(self.result(*mesh, env=none)["backend"], "cpu")
