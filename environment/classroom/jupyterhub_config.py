# JupyterHub for a class on one server, after environment/classroom/install. See docs/classroom.md.
c = get_config()  # noqa: F821

# Loopback only: learners come in through an HTTPS proxy or an SSH tunnel.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Learners sign in with their account on this machine, if it is in this group.
c.LocalAuthenticator.allowed_groups = {"learners"}

# Each learner gets the files of the course that they lack; none is overwritten.
c.Spawner.cmd = [
    "sh",
    "-c",
    'mkdir -p wardcast; cp -Rn /usr/local/share/wardcast/course/. wardcast; exec jupyterhub-singleuser "$@"',
    "sh",
]
c.Spawner.default_url = "/notebooks/wardcast/notebooks/01-start-here.ipynb"

# One learner's large table must not take the memory of the class.
c.Spawner.environment = {"JDK_JAVA_OPTIONS": "-Xmx1g", "LANG": "C.UTF-8"}

# Every lesson left open holds a kernel: end those that were idle for an hour.
c.Spawner.args = ["--MappingKernelManager.cull_idle_timeout=3600"]

# A whole class signs in within the same minute.
c.Spawner.http_timeout = 180
c.Spawner.start_timeout = 180
