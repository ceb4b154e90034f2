# Wardcast for Binder, a dev container or JupyterHub on Kubernetes. From the top of the checkout:
#   docker build -f .binder/Dockerfile -t wardcast .
FROM debian:12-slim
ARG NB_USER=jovyan
ARG NB_UID=1000
ENV LANG=C.UTF-8

COPY . /tmp/wardcast
RUN /tmp/wardcast/environment/classroom/install && rm -rf /tmp/wardcast ~/.m2 /var/lib/apt/lists/*
RUN useradd --create-home --uid "$NB_UID" --skel /usr/local/share/wardcast/course "$NB_USER"

USER $NB_USER
WORKDIR /home/$NB_USER
CMD ["jupyter-notebook", "--ip=0.0.0.0", "--no-browser"]
