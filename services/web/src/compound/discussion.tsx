import { useQuery } from "@tanstack/react-query";
import { Paperclip } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "react-router";
import { api, body, type Schemas } from "../api/client.js";
import { formatMoment } from "../chemistry/values.js";
import { Chip } from "../controls/badges.js";
import { FileButton } from "../controls/file-button.js";
import { type Entries, Form } from "../controls/form.js";
import { Loaded } from "../controls/states.js";

function encode(file: File): Promise<{ fileName: string; contentBase64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ fileName: file.name, contentBase64: (reader.result as string).replace(/^data:([^,]*,)?/, "") });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

function formatSize(bytes: number): string {
  return bytes < 1e3 ? `${bytes} B` : bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function Discussion({ id, writable }: { id: string; writable: boolean }): ReactNode {
  const params = { path: { id } };
  const attachments = useQuery({
    queryKey: ["attachments", id],
    queryFn: () => body(api.GET("/api/compounds/{id}/attachments", { params })),
  });
  const [files, setFiles] = useState<File[]>([]);
  async function post({ text, has }: Entries): Promise<void> {
    if (!text("comment").trim() && !text("link") && files.length === 0)
      throw new Error("Write a comment, or add a link or a file.");
    await api.POST("/api/compounds/{id}/attach", {
      params,
      body: {
        comment: text("comment") || null,
        link: text("link") || null,
        files: await Promise.all(files.map(encode)),
        visibility: has("internal") ? "internal" : "public",
      },
    });
  }
  return (
    <section className="card" aria-label="Comments and files">
      <h2>Comments and files</h2>
      <Loaded query={attachments}>
        {(list) =>
          list.length === 0 ? (
            <p className="muted">No comments or files yet.</p>
          ) : (
            list.map((attachment) => <Post key={attachment.attachment_id} {...attachment} />)
          )
        }
      </Loaded>
      {writable && (
        <Form action="Post" layout="row" write={post} onDone={() => setFiles([])}>
          <textarea name="comment" aria-label="Comment" placeholder="Add a comment" rows={2} />
          <input className="grow" name="link" type="url" aria-label="Link" placeholder="https:// link" />
          <FileButton multiple onPick={(more) => setFiles([...files, ...more])}>
            <Paperclip />
            Attach files
          </FileButton>
          {files.map((file, index) => (
            <Chip key={index} name={file.name} onRemove={() => setFiles(files.toSpliced(index, 1))} />
          ))}
          <label className="inline">
            <input type="checkbox" name="internal" />
            Members only
          </label>
        </Form>
      )}
    </section>
  );
}

function Post({
  attachment_id,
  author,
  create_date,
  visibility,
  comment,
  link,
  files,
}: Schemas["Attachment"]): ReactNode {
  const anchor = `attachment-${attachment_id}`;
  const linked = useLocation().hash === `#${anchor}`;
  // The browser looked for the anchor before the list had arrived.
  useEffect(() => {
    if (linked) document.getElementById(anchor)?.scrollIntoView({ block: "center" });
  }, [linked, anchor]);
  return (
    <article id={anchor} className="post" aria-current={linked}>
      <header className="row">
        <strong>{author}</strong>
        <time className="muted" dateTime={create_date}>
          {formatMoment(create_date)}
        </time>
        {visibility === "internal" && <Chip name="Members only" />}
      </header>
      {comment && <p>{comment}</p>}
      {link && (
        <a href={link} target="_blank" rel="noreferrer">
          {link}
        </a>
      )}
      {files.length > 0 && (
        <div className="row files">
          {files.map(({ fileName, size, url, thumbnailUrl }) => (
            <a key={url} href={url} download={fileName}>
              {thumbnailUrl && <img src={thumbnailUrl} alt="" loading="lazy" />}
              <span className="clip" title={fileName}>
                {fileName}
              </span>
              <span className="muted">{formatSize(size)}</span>
            </a>
          ))}
        </div>
      )}
    </article>
  );
}
