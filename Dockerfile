FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1 INGRADE_DATA=/data

# The pins are constraints here, so the test tools among them stay out of the image.
RUN --mount=type=bind,target=/source \
    pip install --no-cache-dir --constraint /source/requirements.txt /source \
    && useradd --uid 10001 --create-home ingrade \
    && install --directory --owner=ingrade --group=ingrade --mode=700 /data

USER 10001
WORKDIR /home/ingrade
VOLUME /data
EXPOSE 8000
CMD ["ingrade", "serve", "--host", "0.0.0.0", "--port", "8000"]
