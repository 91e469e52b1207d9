FROM debian
RUN git fetch origin main
